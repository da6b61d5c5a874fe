/** The one script that Streamlit is given. It fetches the rest from the application's own routes, once. */

/** @import { Component } from "./types.js" */

/** @type {WeakMap<HTMLElement, Promise<{ update: (latest: Component) => void, remove: () => void }>>} */
const mounted = new WeakMap();

/** Load a script or a style sheet, once. A failed load leaves no node behind, so that it can be tried again.
 * @param {string} tag @param {string} id @param {Record<string, string>} attributes @returns {Promise<unknown>} */
function addToHead(tag, id, attributes, works = () => true) {
  /** @type {HTMLElement & { loaded?: Promise<unknown> }} */
  const node = document.getElementById(id) ?? Object.assign(document.createElement(tag), { id }, attributes);
  node.loaded ??= new Promise((resolve, reject) => {
    const onerror = () => reject(node.remove());
    document.head.append(Object.assign(node, { onload: () => (works() ? resolve(node) : onerror()), onerror }));
  });
  return node.loaded;
}

/** Say what is missing, until any figure's button is pressed. @param {HTMLElement} parent @param {string} what */
async function offerRetry(parent, what) {
  const button = Object.assign(document.createElement("button"), { textContent: "Try again" });
  const notice = Object.assign(document.createElement("p"), { role: "alert", className: "ipm-not-loaded" });
  notice.append(`${what} could not be loaded from the Lab's server. Check the connection. `, button);
  button.onclick = () => dispatchEvent(new Event("ipm-retry"));
  parent.prepend(notice);
  await new Promise((resolve) => addEventListener("ipm-retry", resolve, { once: true }));
  notice.remove();
}

/** @param {HTMLElement} parent @param {string} what @param {() => Promise<unknown>} load */
async function persistently(parent, what, load) {
  for (;;) {
    try {
      return await load();
    } catch {
      await offerRetry(parent, what);
    }
  }
}

/** @param {Component} component */
async function mount(component) {
  const [{ entry, page, version }, parent] = [component.data, component.parentElement];
  const folder = location.pathname.replace(new RegExp(`(/${page})?/*$`), "/");
  const [base, files] = [location.origin + folder, `${location.origin}${folder}stage/${version}/`];
  const addPlotly = () => addToHead("script", "ipm-plotly", { src: `${files}plotly.min.js` }, () => "Plotly" in window);
  const addStyles = () => addToHead("link", "ipm-styles", { rel: "stylesheet", href: `${files}stage.css` });
  /** @type {Promise<unknown> | undefined} */
  let plotly;
  const loadPlotly = () => (plotly ??= persistently(parent, "Plotly, which draws the pictures,", addPlotly));
  if (entry === "lab") loadPlotly();
  // A browser remembers that a module has failed, so only a new page can try that again.
  const code = import(`${files}${entry}.js`).catch(async () => {
    await offerRetry(parent, "A script");
    return new Promise(() => location.reload());
  });
  const [module] = await Promise.all([code, persistently(parent, "The style sheet", addStyles)]);
  return module.mount(component, base, loadPlotly);
}

/** @param {Component} component */
export default function (component) {
  const parent = component.parentElement;
  const known = mounted.get(parent);
  if (known) known.then((each) => each.update(component));
  else mounted.set(parent, mount(component));
  return () => {
    if (parent.isConnected) return; // Streamlit also cleans up after a call that a newer one has overtaken
    mounted.get(parent)?.then((each) => each.remove());
    mounted.delete(parent);
  };
}
