// seedrandom's generators, imported one by one to keep the others out of the bundle.
declare module "seedrandom/lib/alea" {
  export default function alea(seed: string): import("seedrandom").PRNG;
}

declare module "seedrandom/lib/xor128" {
  export default function xor128(
    seed: string,
    options: { state: true },
  ): import("seedrandom").StatefulPRNG<import("seedrandom").State.Xor128>;
}

declare module "*.css";
