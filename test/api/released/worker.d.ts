// The released declarations. Written by `npm run api -- --release`.
export {};
