/**
 * What Python sends. `app/scene/scene.py` and `app/views/panel.py` are the other end of this file.
 * Every string that is shown is markup, in which Python has already escaped the user's words.
 *
 * @typedef {{ dtype: "f4" | "f8" | "i4", bdata: string, shape?: number[] }} Packed An array in base 64.
 * @typedef {number[]} Point
 * @typedef {Record<string, string>} Change Fields of the settings; an empty value restores the default.
 * @typedef {Record<string, any>} Json
 *
 * @typedef {object} Mark Something that moves with the playhead.
 * @property {"trail" | "dot" | "shape" | "polygon" | "arrow" | "ellipse" | "name"} kind
 * @property {Packed} points
 * @property {number} samples Rows for each step.
 * @property {string} color
 * @property {string} dash
 * @property {number} width
 * @property {"step" | "iterate"} [hold]
 * @property {number} [owner] The constraint that must be under the pointer.
 * @property {string} [head] The colour of a trail's moving end.
 * @property {string} [label]
 * @property {string} [position] The side that a name asks for, such as "top left".
 * @property {string[]} [labels] One for each dot.
 * @property {number[]} [owners] The constraint of each dot.
 * @property {number} [opacity] With which its inside is filled.
 * @property {number} [hole] The size of an ellipse's hole, as a fraction of its own.
 * @property {string} name What it is. Not shown.
 *
 * @typedef {object} Handle
 * @property {"start" | "objective" | "constraint" | "target"} kind
 * @property {string} label
 * @property {Packed} points
 * @property {string | false | null} field Not a name where it cannot be dragged.
 * @property {number} [owner]
 * @property {number} [spoke] Which weight of a target it sets.
 *
 * @typedef {{ corners: Point[], middles: Point[], grid: number, is_sketch: boolean }} BoardState The middles are those of the edges.
 * @typedef {{ steps: number, seconds: number }} Pace Playback takes at most so long for the first steps, and then speeds up.
 *
 * @typedef {{ data?: Json[], layout?: Json, html?: string }} Page
 * @typedef {{ rows: Packed, half: number[], samples: number }} Windows Middle and log10 of the fraction, by frame.
 * @typedef {{ ranges: Packed, samples: number, hold?: "iterate" }} Tracking The range of each axis, by frame.
 *
 * @typedef {object} Panel
 * @property {string} id
 * @property {string} digest
 * @property {string} title Absent, with all that follows, where the digest is known.
 * @property {string} alt
 * @property {string} note
 * @property {Json[]} data
 * @property {Json} layout
 * @property {string} html
 * @property {Mark[]} marks
 * @property {Handle[]} handles
 * @property {BoardState | null} board
 * @property {Page[]} pages
 * @property {boolean} rows_are_iterates
 * @property {Windows | null} windows
 * @property {Tracking | null} tracking
 * @property {string[]} readings One for each iterate, to stand under the picture.
 * @property {string[]} step_marks By iterate: the `data-step` of the lines to mark, besides "every"; empty for none.
 *
 * @typedef {{ name: string, label: string, hint?: string }} Labelled
 * @typedef {Labelled & { kind: "slider", value: number, low: number, high: number, step: number, log?: boolean }} Slider
 * @typedef {Labelled & { kind: "choice" | "buttons", value: string | null, options: { label: string, change: Change }[] }} Choice
 * @typedef {Labelled & { kind: "button", change: Change, enabled: boolean, plays?: boolean }} Button
 * @typedef {Labelled & { kind: "menu", options: Button[] }} Menu
 * @typedef {Labelled & { kind: "text", value: string }} TextBox
 * @typedef {Slider | Choice | Button | Menu | TextBox} Control
 *
 * @typedef {object} Scene
 * @property {string} link Without the viewer's part.
 * @property {{ at: number | null, follow: boolean, present: boolean }} viewer
 * @property {string} title
 * @property {string} outcome
 * @property {string[]} notices
 * @property {string[]} captions One for each iterate.
 * @property {number} steps
 * @property {Pace} pace
 * @property {Panel[]} panels
 * @property {{ names: string[], shows_ratios: boolean, values: Packed } | null} constraints
 * @property {Record<string, string>} dark Colours to swap on a dark page.
 * @property {Control[]} controls
 * @property {(Button | Menu)[]} [actions]
 * @property {Change | null} [choices] What the sidebar should show.
 * @property {{ text: string, actual: string, met: boolean }[]} [goals]
 *
 * @typedef {{ html: string, about: string, marks: string }} Reading How a text was understood, from `app/views/_read_as.py`.
 *
 * @typedef {{ colors: Record<string, string>, ink: string, paper: string, size: number, family: string }} Look
 * @typedef {(change: Change, gesture?: object) => Promise<boolean> | void} Send Changes within one gesture replace each other.
 * The promise tells whether the change was refused.
 *
 * @typedef {object} Label Words that are to be placed in a picture.
 * @property {"title" | "tick" | "name"} kind
 * @property {string} text
 * @property {Point[]} anchors The pixels that it may stand beside, the best first.
 * @property {number[]} way From its anchor, on the screen.
 * @property {number} [gap] From its anchor, in pixels.
 * @property {boolean} [isFixed] Whether no other place will do.
 * @property {boolean} [isOptional] Whether it gives way to all others.
 * @property {boolean} [isUpright]
 * @property {string} [color]
 * @property {number} [owner] The constraint that it names.
 * @typedef {Label & { box: number[] | null, leader: Point[] | null }} Placed The box is left, top, right and bottom.
 *
 * @typedef {object} Screen Where a figure lies in its panel.
 * @property {number[]} size
 * @property {number[]} area Left, top, width and height of what is inside the axes.
 * @property {(point: Point) => Point} toPixels
 * @property {Point[][]} axisLines
 * @property {Label[]} labels Those of the axes.
 *
 * @typedef {object} Line The way to the Python function that answers the stage.
 * @property {(request: Json, signal?: AbortSignal, report?: (words: string, share: number) => void) => Promise<Json>} ask
 * @property {string} patience What to say while an answer is late.
 * @property {string} unreachable What to say when `ask` fails.
 *
 * @typedef {object} WidgetModel What anywidget hands to a widget.
 * @property {(name: string) => any} get
 * @property {(message: Json) => void} send
 * @property {(event: string, listener: (message: Json, buffers: DataView<ArrayBuffer>[]) => void) => void} on
 * @property {WidgetModel["on"]} off
 *
 * @typedef {object} Component What Streamlit hands to a component.
 * @property {any} data
 * @property {HTMLElement} parentElement
 * @property {(name: string, value: unknown) => void} setStateValue
 */
export {};
