/**
 * Lets the callers of one turn of the event loop share a read. It begins after each of them has asked,
 * so nobody is told of a state older than their request.
 */
export function sharedRead<Value>(read: () => Value | Promise<Value>): () => Promise<Value> {
  let next: Promise<Value> | undefined;
  return () => {
    next ??= new Promise(setImmediate).then(() => {
      next = undefined;
      return read();
    });
    return next;
  };
}
