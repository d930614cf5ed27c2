// Calls to the service's public routes.

import { anotherKey, apiKey } from "./key.js";
import { pause } from "./timing.js";

const RETRIES = 2;
const MAX_FILE_BYTES = 100 * 2 ** 20;

/** A refusal, or a job that did not succeed. `errors` names the bad fields, if the input is at fault. */
export class Problem extends Error {
  constructor(message, errors = []) {
    super(message);
    this.errors = errors;
  }
}

/** What this page uploaded, by id: its `name`, and its `text` if it was pasted. */
export const uploads = new Map();

export const isLive = (job) => job.status === "queued" || job.status === "running";

/** A successful response. It asks for a key when one is needed, and waits out a short overload. */
export async function call(path, options = {}, retries = RETRIES) {
  const key = apiKey();
  const headers = { ...options.headers, ...(key && { Authorization: `Bearer ${key}` }) };
  const response = await fetch(path, { ...options, headers }).catch((error) => {
    throw options.signal?.aborted ? error : new Problem("The service cannot be reached.");
  });
  if (response.ok) return response;
  if (response.status === 401) {
    await anotherKey(key);
    return call(path, options, retries);
  }
  if (retries && response.headers.has("Retry-After")) {
    await pause(1000 * Math.min(Number(response.headers.get("Retry-After")) || 1, 5));
    return call(path, options, retries - 1);
  }
  const problem = await response.json().catch(() => ({}));
  throw new Problem(problem.detail ?? `The service answered ${response.status}.`, problem.errors);
}

export const getJson = async (path, options) => (await call(path, options)).json();

/** Uploads a `File`, or pasted text, and gives its id. */
export async function upload(content, signal) {
  const pasted = typeof content === "string";
  const name = pasted ? "pasted.txt" : content.name;
  if (content.size > MAX_FILE_BYTES) throw new Problem(`'${name}' is over the limit of 100 MiB a file.`);
  const body = pasted ? content : await bytesOf(content);
  const { id } = await getJson(`v1/files?${new URLSearchParams({ name })}`, { method: "POST", body, signal });
  uploads.set(id, { name, text: pasted ? content : undefined });
  return id;
}

function bytesOf(file) {
  return file.arrayBuffer().catch(() => {
    throw new Problem(`'${file.name}' cannot be read. If it is a folder, give its files or a ZIP of them.`);
  });
}

/** Never aborted, because a job that was accepted can only be cancelled by its id. */
export function submit(body) {
  const headers = { "Content-Type": "application/json", Prefer: "wait=1" };
  return getJson("v1/jobs", { method: "POST", headers, body });
}

export const cancel = (job) => getJson(job.links.self, { method: "DELETE" });

/** Follows a job to its result. Of a batch it takes one item, since the report's tables show the rest. */
export async function resultOf(job, signal, onProgress = () => {}) {
  while (isLive(job)) {
    signal.throwIfAborted();
    onProgress(job);
    const response = await call(job.links.self, { headers: { Prefer: "wait=1" }, signal });
    job = await response.json();
    if (isLive(job) && !response.headers.has("Preference-Applied")) await pause(1000);
  }
  if (job.status === "cancelled") throw new Problem("The job was cancelled.");
  if (job.status === "failed") throw new Problem(job.error.message, job.error.errors);
  const result = await getJson(`${job.links.result}?limit=1`, { signal });
  signal.throwIfAborted();
  return result;
}
