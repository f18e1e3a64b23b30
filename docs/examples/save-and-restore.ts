import { type Crowd, loadNavigation, restoreCrowd, saveCrowd, saveNavigation } from 'babylon-footfall/core';

export function save(crowd: Crowd) {
  return { level: saveNavigation(crowd.navigation), people: saveCrowd(crowd) };
}

export function load({ level, people }: ReturnType<typeof save>): Crowd {
  return restoreCrowd(people, { navigation: loadNavigation(level) });
}
