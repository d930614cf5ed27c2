// Keeps a slow, earlier answer from replacing a newer one.

/** Work of which only the latest counts: each `next()` aborts the signal that the last one gave. */
export class Latest {
  #controller = new AbortController();

  next() {
    this.#controller.abort();
    this.#controller = new AbortController();
    return this.#controller.signal;
  }
}

export const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** Whether `signal` still stands after a pause: debouncing, when each edit takes a new signal. */
export async function outlasts(signal, milliseconds) {
  await pause(milliseconds);
  return !signal.aborted;
}
