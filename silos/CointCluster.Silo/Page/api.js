// Calls to the server. The token, if one is needed, lasts as long as the tab.

export class Refusal extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

export const path = (parts, ...names) => parts.reduce((done, part, i) => done + encodeURIComponent(names[i - 1]) + part);

export async function call(url, options = {}) {
  const token = sessionStorage.getItem("token");
  const response = await fetch(url, { ...options, headers: token ? { Authorization: `Bearer ${token}` } : {} });
  if (response.ok) return response;
  const problem = await response.json().catch(() => ({}));
  throw new Refusal(response.status, problem.detail ?? `The server answered ${response.status}.`);
}

export const json = async (url, options) => (await call(url, options)).json();

// Yields each server-sent event. EventSource cannot send a token.
export async function* events(url, signal) {
  const reader = (await call(url, { signal })).body.pipeThrough(new TextDecoderStream()).getReader();
  for (let rest = "", read; !(read = await reader.read()).done;) {
    const lines = (rest + read.value).split("\n");
    rest = lines.pop();
    const latest = lines.findLast(line => line.startsWith("data:"));
    if (latest) yield JSON.parse(latest.slice(5));
  }
}
