"""Whether the server has answered a tab. The page cannot tell: it reads "not running" until a slow server starts."""

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg


class Traffic:
    def __init__(self, page):
        self.requests = self.answered = self._started = 0
        self._endings = [ForwardMsg.FINISHED_SUCCESSFULLY]
        page.on("websocket", self._listen)

    def _listen(self, socket):
        socket.on("framesent", self._sent)
        socket.on("framereceived", self._received)

    def _sent(self, payload):
        message = BackMsg.FromString(payload)
        if message.HasField("rerun_script") and not message.rerun_script.is_auto_rerun:
            self.requests += 1
            self._endings[1:] = [ForwardMsg.FINISHED_FRAGMENT_RUN_SUCCESSFULLY] * bool(message.rerun_script.fragment_id)

    def _received(self, payload):
        message = ForwardMsg.FromString(payload)
        if message.HasField("new_session"):
            self._started = self.requests
        elif message.HasField("script_finished") and message.script_finished in self._endings:
            self.answered = self._started
