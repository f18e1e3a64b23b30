/** Why a level could not be baked. */
export class NavigationError extends Error {
  override readonly name = 'NavigationError';
  readonly code: 'nothing-walkable' | 'too-large' | 'units';

  constructor(code: NavigationError['code'], message: string) {
    super(message);
    this.code = code;
  }
}
