/** Keeps a student's answers in the browser. Streamlit is given this script as it is. */

/** @import { Component } from "./types.js" */

const KEY = "central-path-lab.progress";
const FORMAT = 1;

let openLesson = ""; // another one begins at its top

/** @returns {Record<string, string>} */
function stored() {
  try {
    const record = JSON.parse(localStorage.getItem(KEY) ?? "{}");
    return record.format === FORMAT ? record.answers : {};
  } catch {
    return {};
  }
}

/** Store the answers. Those given on this visit override those of earlier ones. @param {Component} component */
export default function ({ data, setStateValue }) {
  if (data.lesson !== openLesson) document.querySelector('[data-testid="stMain"]')?.scrollTo(0, 0);
  openLesson = data.lesson;
  const earlier = Object.fromEntries(Object.entries(stored()).filter(([key]) => !(key in data.given)));
  const answers = { ...earlier, ...data.given };
  try {
    localStorage.setItem(KEY, JSON.stringify({ format: FORMAT, answers }));
  } catch {
    // Storage is switched off: progress lasts until the page is closed.
  }
  if (!data.isLoaded && Object.keys(earlier).length > 0) setStateValue("answers", earlier);
}
