"""Streamlit's command, less its look-ups of this computer's addresses.

To judge a foreign origin, Streamlit asks a web service for the public address, and trusts every page served from it.
"""

from streamlit import net_util
from streamlit.web.cli import main

vars(net_util).update(get_internal_ip=lambda: None, get_external_ip=lambda: None)
main(prog_name="streamlit")
