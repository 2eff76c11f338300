export const PRINCIPLE_NAMES = [
  "standalone",
  "pro-rata",
  "marginal",
  "scaled-marginal",
  "euler",
  "local-linear",
  "main-factor",
  "covariance",
  "beta",
  "esscher",
  "wang",
  "proportional-hazard",
  "shapley",
] as const;

export type PrincipleName = (typeof PRINCIPLE_NAMES)[number];
export type ByPrinciple<T> = Partial<Record<PrincipleName, T>>;
