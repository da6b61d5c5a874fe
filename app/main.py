"""The web application, for `streamlit run app/main.py`: Streamlit's pages, and the routes of the stage."""

import streamlit as st

from ipm.app.server.routes import ROUTES, lifespan
from ipm.app.server.serve import _PAGES

app = st.App(_PAGES, routes=ROUTES, lifespan=lifespan)
