import threading
from contextlib import contextmanager

from django.core.wsgi import get_wsgi_application
from waitress import wasyncore
from waitress.server import create_server


@contextmanager
def serving(port=0):
    """The address of a web server in this process. It runs no jobs."""
    sockets = {}
    server = create_server(get_wsgi_application(), sockets, host="127.0.0.1", port=port)
    thread = threading.Thread(target=server.run, daemon=True)
    thread.start()
    try:
        yield f"http://127.0.0.1:{server.effective_port}"
    finally:
        server.task_dispatcher.shutdown()
        server.trigger.pull_trigger(lambda: wasyncore.close_all(sockets))
        thread.join()
