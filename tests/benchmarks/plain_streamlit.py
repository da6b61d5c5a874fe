"""The baselines, as a Streamlit script: the first screen's figures through `st.slider` and `st.plotly_chart` with
frames, or with `?empty=1` one trivial chart."""

import streamlit as st

FRAMES = 60

if "empty" in st.query_params:
    st.plotly_chart({"data": [{"x": [0, 1], "y": [0, 1]}]})
    st.stop()

import plotly.graph_objects as go  # noqa: E402  (the empty page must not pay for these)

from ipm.app.lab import Lab  # noqa: E402
from ipm.app.server.service import Request  # noqa: E402
from ipm.app.settings import Settings  # noqa: E402
from ipm.app.views import DRAW  # noqa: E402


def animated(panel, beta):
    mark = next(each for each in reversed(panel.marks) if each["kind"] in ("trail", "polygon"))
    rows = [len(mark["points"]) * k // FRAMES for k in range(FRAMES)]
    poses = [mark["points"][: row + 1] if mark["kind"] == "trail" else mark["points"][row] for row in rows]
    moving = [go.Scatter(x=pose[:, 0], y=pose[:, 1]) for pose in poses]
    play = {"buttons": [{"label": "Play", "method": "animate", "args": [None]}], "type": "buttons"}
    layout = panel.layout | {"meta": beta, "height": 320, "updatemenus": [play], "showlegend": False}
    return go.Figure(
        [*panel.data, moving[-1]], layout, [go.Frame(data=[each], traces=[len(panel.data)]) for each in moving]
    )


st.set_page_config(layout="wide")
beta = st.slider("beta", 0.02, 0.98, 0.5)
lab = Lab.of(Settings.from_fields(Request("").settings.fields | {"beta": str(beta)}))
for view, column in zip(("region", "side"), st.columns(2), strict=True):
    column.plotly_chart(animated(DRAW[view](lab), beta), key=view)
st.html(DRAW["problem"](lab).html)
