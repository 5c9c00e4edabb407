"""A server on loopback that only notes who asks it, to show that nobody does."""

import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

_EMPTY_RESULT = b'{"head": {"vars": []}, "results": {"bindings": [{}]}}'


class _Noting(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append(self.path)
        self.rfile.read(int(self.headers.get("Content-Length", 0)))
        self.send_response(200)
        self.send_header("Content-Type", "application/sparql-results+json")
        self.send_header("Content-Length", str(len(_EMPTY_RESULT)))
        self.end_headers()
        self.wfile.write(_EMPTY_RESULT)

    do_POST = do_GET

    def log_message(self, *_):
        pass


@contextmanager
def listening():
    """A mock with a `url`, and the `requests` that it has had."""
    with ThreadingHTTPServer(("127.0.0.1", 0), _Noting) as mock:
        mock.requests, mock.url = [], f"http://127.0.0.1:{mock.server_port}/"
        threading.Thread(target=mock.serve_forever, args=(0.02,), daemon=True).start()
        try:
            yield mock
        finally:
            mock.shutdown()
