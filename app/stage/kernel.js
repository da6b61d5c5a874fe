/** The one script that a notebook's widget holds. It asks the kernel for the rest, once for all the cells of a page. */

/** @import { Json, Line, WidgetModel } from "./types.js" */

const WAITING = "Waiting for the kernel. If it has been restarted, run this cell again.";
const IMPORT = /^((?:import .*|\}) from )"\.\/(.+)";$/gm;

/** Send a message, and return the bytes of its answer. `app/server/_kernel.py` is the other end.
 * @param {WidgetModel} model @param {Json} message @param {AbortSignal} [signal]
 * @param {(words: string, share: number) => void} [report] @returns {Promise<Blob>} */
function exchange(model, message, signal, report) {
  const id = crypto.getRandomValues(new Uint32Array(2)).join(); // every view of the widget hears every answer
  return new Promise((resolve, reject) => {
    /** @param {Json} reply @param {DataView<ArrayBuffer>[]} buffers */
    function hear(reply, buffers) {
      if (reply.id !== id) return;
      if (reply.progress) return report?.(reply.progress, reply.share);
      model.off("msg:custom", hear);
      resolve(new Blob(buffers));
    }
    signal?.addEventListener("abort", () => reject(model.off("msg:custom", hear)));
    model.on("msg:custom", hear);
    model.send({ id, ...message });
  });
}

/** @param {WidgetModel} model @returns {Line} */
function overKernel(model) {
  return {
    patience: WAITING,
    unreachable: "<p>The kernel does not answer. Run this cell again.</p>",
    ask: async (request, signal, report) =>
      JSON.parse(await (await exchange(model, { request: JSON.stringify(request) }, signal, report)).text()),
  };
}

/** @param {string} code */
function addressOf(code) {
  return URL.createObjectURL(new Blob([code], { type: "text/javascript" }));
}

/** Return the stage's module for notebooks. Our Plotly stays ours: the page may have another. @param {WidgetModel} model */
async function load(model) {
  const unzipped = (await exchange(model, { files: true })).stream().pipeThrough(new DecompressionStream("gzip"));
  const { plotly, styles, modules } = await new Response(unzipped).json();
  document.head.append(Object.assign(document.createElement("style"), { textContent: styles }));
  const library = addressOf(`const other = self.Plotly;${plotly}\n;export default self.Plotly;self.Plotly = other;`);
  /** @type {Record<string, string>} */
  const addresses = {};
  /** A module in memory has no folder, so it imports the others by their addresses. @param {string} name @returns {string} */
  function linked(name) {
    const withAddress = (/** @type {string[]} */ ...[, lead, other]) => `${lead}"${linked(other)}";`;
    return (addresses[name] ??= addressOf(
      `import Plotly from "${library}";${modules[name].replace(IMPORT, withAddress)}`,
    ));
  }
  return import(linked("notebook.js"));
}

export default {
  /** @param {{ model: WidgetModel, el: HTMLElement }} widget */
  render({ model, el }) {
    const shown = model.get("_shown");
    /** @type {Json} */
    const page = globalThis;
    const loaded = (page.ipmNotebooks ??= {});
    el.textContent = WAITING;
    const mounted = (loaded[shown.kernel] ??= load(model)).then(
      (/** @type {Json} */ { mount }) => mount(el, overKernel(model), shown),
      () => void (el.textContent = "This notebook does not let the stage's scripts run. Try show(trace, live=False)."),
    );
    return () => mounted.then((/** @type {(() => void) | undefined} */ remove) => remove?.());
  },
};
