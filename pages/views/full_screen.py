"""A map that fills the browser's window, with its filters and its key."""

from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

Size = tuple[int, int]

_AROUND = 32, 175  # pixels beside the map, and above and below it
_USUAL, _LEAST = (1366, 768), 300
_MEASURE = """export default ({ data, setStateValue }) => {
  let timer;
  const tell = () => {
    const size = [innerWidth, innerHeight];
    if (size.join() !== data.join()) setStateValue("size", size);
  };
  const soon = () => { clearTimeout(timer); timer = setTimeout(tell, 300); };
  addEventListener("resize", soon);
  tell();
  return () => { clearTimeout(timer); removeEventListener("resize", soon); };
}"""


def _is_on(name: str) -> bool:
    return bool(st.session_state.get("full screen") == name)


@contextmanager
def frame(name: str, *, is_allowed: bool = True) -> Iterator[Size | None]:
    """What is drawn inside fills the window after `button` is pressed. Gives the room for the map while it does."""
    if not (is_allowed and _is_on(name)):
        with st.container():
            yield None
        return
    window = st.session_state.get("window", {}).get("size") or _USUAL
    with st.container(key="full-screen"):
        width, height = (max(int(side) - rest, _LEAST) for side, rest in zip(window, _AROUND, strict=True))
        yield width, height
        st.components.v2.component("window", js=_MEASURE)(key="window", data=window, on_size_change=lambda: None)


def button(name: str) -> None:
    def switch(to: str | None) -> None:
        st.session_state["full screen"] = to

    if _is_on(name):
        st.button("Close", icon=":material/close:", shortcut="Esc", type="tertiary", on_click=switch, args=(None,))
    else:
        st.button("Full screen", icon=":material/fullscreen:", type="tertiary", on_click=switch, args=(name,))
