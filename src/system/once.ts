/** Runs `compute` at the first call, and gives every later call the same result. */
export function once<Result>(compute: () => Result): () => Result {
  let kept: { result: Result } | undefined;
  return () => {
    kept ??= { result: compute() };
    return kept.result;
  };
}
