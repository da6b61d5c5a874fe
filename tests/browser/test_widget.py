"""The widget's script, with a few lines in place of a notebook. `test_jupyterlab.py` has the real one."""

import base64

from playwright.sync_api import expect

import ipm
from ipm.app import show

RENDER = """async ([script, cells]) => {
    window.Plotly = "the page's own";
    const { render } = (await import(URL.createObjectURL(new Blob([script], { type: "text/javascript" })))).default;
    window.removers = cells.map((shown, k) => {
        const listeners = new Set();
        const model = {
            get: () => shown,
            on: (_, listener) => listeners.add(listener),
            off: (_, listener) => listeners.delete(listener),
            async send(message) {
                const [reply, data] = await toKernel(k, message);
                for (const hear of listeners) hear(reply, [new DataView(Uint8Array.fromBase64(data).buffer)]);
            },
        };
        return render({ model, el: document.body.appendChild(document.createElement("div")) });
    });
}"""


def test_two_cells_share_one_plotly_and_each_follows_its_own_slider(visit):
    user, asked = visit(), []
    cells = [show(ipm.solve(name, "long-step"), views=["gap"], height=340) for name in ("production", "lens")]

    def to_kernel(k, message):
        asked.append(message)
        answers = []
        cells[k]._reply(message, lambda reply, buffers: answers.append((reply, buffers)))
        reply, (data,) = answers[-1]
        return [reply, base64.b64encode(data).decode()]

    user.page.expose_function("toKernel", to_kernel)
    user.page.evaluate(RENDER, [cells[0].widget._esm, [each.widget._shown for each in cells]])
    first, second = (user.page.locator(".ipm-stage").nth(k) for k in (0, 1))
    expect(second.locator(".headline")).to_contain_text(f"{len(cells[1].lab.trace.steps)} steps")
    first.get_by_role("slider", name="σ").fill("0.6")
    steps = len(ipm.solve("production", "long-step", sigma=0.6).steps)
    expect(first.locator(".counter")).to_contain_text(f"/ {steps}")
    assert "sigma" not in second.get_attribute("data-link") and first.bounding_box()["height"] == 340
    assert sum("files" in each for each in asked) == 1 and user.page.evaluate("Plotly") == "the page's own"
    user.page.evaluate("removers[0]()")
    expect(user.page.locator(".ipm-stage")).to_have_count(1)
