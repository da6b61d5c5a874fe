/**
 * Return what is wrong with the words of a stage, as measured on the page: boxes from the DOM, lines from Plotly's own
 * figure, and marks from the canvas's pixels. It uses nothing of the stage's own reckoning.
 */
(stage) => {
  const faults = [];
  const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  const holds = (a, b) => b.left > a.left - 1 && b.right < a.right + 1 && b.top > a.top - 1 && b.bottom < a.bottom + 1;
  const shrunk = ({ left, top, right, bottom }) => ({
    left: left + 1,
    top: top + 1,
    right: right - 1,
    bottom: bottom - 1,
  });

  function crosses(box, from, to) {
    let [enters, leaves] = [0, 1];
    [
      ["left", "right"],
      ["top", "bottom"],
    ].forEach((sides, k) => {
      const times = sides.map((side) => (box[side] - from[k]) / (to[k] - from[k]));
      [enters, leaves] = [Math.max(enters, Math.min(...times)), Math.min(leaves, Math.max(...times))];
    });
    return enters <= leaves;
  }

  /** Return the map from a point to its pixel, with NaN where Plotly does not draw, and the box that it draws in. */
  function screenOf(plot) {
    const { xaxis, yaxis, scene } = plot._fullLayout;
    const box = (scene?._scene.glplot.canvas ?? plot).getBoundingClientRect();
    if (!scene) {
      const [left, top] = [box.left + xaxis._offset, box.top + yaxis._offset];
      const along = (axis, value) => axis._m * axis.c2l(value) + axis._b;
      const area = { left, top, right: left + xaxis._length, bottom: top + yaxis._length };
      return [([x, y]) => [left + along(xaxis, x), top + along(yaxis, y)], area];
    }
    const { bounds, cameraParams } = scene._scene.glplot;
    const matrices = ["model", "view", "projection"].map((name) => new DOMMatrix([...cameraParams[name]]));
    const toPixel = (point) => {
      const fractions = [scene.xaxis, scene.yaxis, scene.zaxis].map(
        ({ range: [low, high] }, k) => (point[k] - low) / (high - low),
      );
      if (fractions.some((each) => each < 0 || each > 1)) return [NaN, NaN];
      const inBox = fractions.map((each, k) => bounds[0][k] + each * (bounds[1][k] - bounds[0][k]));
      const { x, y, w } = matrices.reduce((seen, matrix) => seen.matrixTransform(matrix), new DOMPoint(...inBox));
      return [box.left + (box.width * (1 + x / w)) / 2, box.top + (box.height * (1 - y / w)) / 2];
    };
    return [toPixel, box];
  }

  function curvesOf(plot, toPixel) {
    const drawn = plot._fullData.filter(({ mode, line }) => mode === "markers" || (mode === "lines" && line.width > 0));
    return drawn.map(({ name, mode, x, y, z }) => {
      const pixels = Array.from(x, (_, k) => toPixel([x[k], y[k], z?.[k]]));
      const ends = mode === "lines" ? pixels.slice(1) : pixels.map(([across, down]) => [across + 0.1, down + 0.1]);
      return { name, segments: ends.map((end, k) => [pixels[k], end]) };
    });
  }

  function isInked(canvas, box) {
    const corner = canvas.getBoundingClientRect();
    const place = [box.left - corner.left, box.top - corner.top, box.right - box.left, box.bottom - box.top];
    const { data } = canvas.getContext("2d").getImageData(...place.map((each) => each * devicePixelRatio));
    return data.some((value, k) => k % 4 === 3 && value > 90); // a tint is fainter
  }

  function check(panel, complain) {
    const [plot, canvas] = ["div.plot", ".picture > canvas"].map((selector) => panel.querySelector(selector));
    const [toPixel, area] = screenOf(plot);
    const [curves, frame] = [curvesOf(plot, toPixel), canvas.getBoundingClientRect()];
    const shown = [...panel.querySelectorAll(".labels > :not([hidden]), .fit:not([hidden])")];
    const boxes = shown.map((label) => label.getBoundingClientRect());
    shown.forEach((label, k) => {
      const [box, text] = [shrunk(boxes[k]), label.textContent];
      if (!holds(frame, boxes[k])) complain(`"${text}" is clipped`);
      const other = shown.find((_, j) => j < k && overlap(box, shrunk(boxes[j])));
      if (other) complain(`"${text}" collides with "${other.textContent}"`);
      if (label.matches(".fit")) return;
      const inner = {
        left: Math.max(box.left, area.left),
        right: Math.min(box.right, area.right),
        top: Math.max(box.top, area.top),
        bottom: Math.min(box.bottom, area.bottom),
      };
      const curve =
        overlap(box, area) && curves.find(({ segments }) => segments.some((each) => crosses(inner, ...each)));
      if (curve) complain(`"${text}" lies on ${curve.name}`);
      if (isInked(canvas, box)) complain(`"${text}" lies on a mark`);
    });
    // A crowded mark of mu may be left out, and so may a tick in space. Nothing else may.
    for (const label of panel.querySelectorAll(".labels > [hidden]")) {
      const mayGo = label.textContent.startsWith("μ = ") || (plot._fullLayout.scene && label.matches(".tick"));
      if (!mayGo) complain(`"${label.textContent}" found no place`);
    }
    const axes = [plot._fullLayout.xaxis, plot._fullLayout.yaxis].filter((axis) => axis?.visible);
    if (!plot._fullLayout.scene && axes.some((axis) => axis.tickvals.length < 2)) complain("an axis has no scale");
  }

  for (const panel of stage.querySelectorAll(".panel")) {
    const complain = (words) => faults.push(`${panel.dataset.view}: ${words}`);
    const frame = panel.getBoundingClientRect();
    for (const part of panel.querySelectorAll("h2, .legend li, .note:not(:empty), .reading:not(:empty)")) {
      if (!holds(frame, part.getBoundingClientRect())) complain(`"${part.textContent}" leaves its panel`);
    }
    if (!panel.matches(".is-prose")) check(panel, complain);
  }
  if (stage.scrollWidth > stage.clientWidth + 1) faults.push("the stage is wider than its place");
  return faults;
};
