/** The line to the Lab's server. */

/** @import { Line } from "./types.js" */

const UNREACHABLE =
  "<p>The Lab's server does not answer. Start it again and reload: the address holds your settings.</p>";

/** @param {string} base The application's address. @returns {Line} */
export function overHttp(base) {
  return {
    patience: "Working",
    unreachable: UNREACHABLE,
    async ask(request, signal, report) {
      const [headers, body] = [{ "Content-Type": "application/json" }, JSON.stringify(request)];
      const response = await fetch(`${base}stage/scene`, { method: "POST", headers, body, signal });
      let answer = { error: UNREACHABLE };
      for await (const line of linesOf(response)) {
        const record = JSON.parse(line);
        if (!record.progress) answer = record;
        else report?.(record.progress, record.share);
      }
      return answer;
    },
  };
}

/** @param {Response} response */
async function* linesOf(response) {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let chunk; reader && !(chunk = await reader.read()).done;) {
    const lines = (rest + chunk.value).split("\n");
    rest = lines.pop() ?? "";
    yield* lines;
  }
  if (rest) yield rest;
}
