/** Keeps every result for as long as the function lives. */
export function memoize<Input, Result>(compute: (input: Input) => Result): (input: Input) => Result {
  const known = new Map<Input, Result>();
  return (input) => {
    if (!known.has(input)) known.set(input, compute(input));
    return known.get(input) as Result;
  };
}
