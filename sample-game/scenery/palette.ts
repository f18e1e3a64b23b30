/** The town's colours, in sRGB. */
export const palette = {
  paving: '#dccbb0',
  darkPaving: '#c4a98c',
  pavement: '#c9c4bb',
  stone: '#e6dac3',
  trim: '#fbf3e2',
  asphalt: '#636873',
  grass: '#93b56a',
  hedge: '#5c8c4f',
  water: '#58aebd',
  glass: '#4d6c85',
  iron: '#33474d',
  wood: '#a9713f',
  darkWood: '#6a4531',
  red: '#d9533f',
  gold: '#f2bd3a',
  walls: ['#f0c987', '#e79a7c', '#a9c7c2', '#f4e3c1', '#d98a6c', '#9db7d4', '#ecd08f', '#c9a3ad'],
  roofs: ['#b85a43', '#a24e3d', '#5f6f80', '#c46c48'],
  accents: ['#d9533f', '#2f8f83', '#e9a22f', '#4673b8', '#6aa04d', '#b2568c'],
  leaves: ['#6fa354', '#86b35a', '#5b9555', '#a5b952'],
};

/** Goes round a list, so that neighbours differ. */
export const nth = <T>(list: readonly T[], index: number) => list[index % list.length];
