/** JSON that keeps a lifted limit, which is Infinity, and a sample, which is a typed array. */
export function plainJsonText(value: unknown): string {
  return JSON.stringify(value, (_, inner) =>
    inner === Infinity ? "none" : inner instanceof Float64Array ? [...inner] : inner,
  );
}

/** A deep copy that JSON and YAML can hold. */
export function asPlain<T>(value: T): T {
  return JSON.parse(plainJsonText(value));
}
