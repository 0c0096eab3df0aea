"""The dashboard for a WSGI server: `gunicorn app:server`. To try it, `python app.py`."""

import sys

if __name__ == "__main__":
    from segdash.cli import main

    main(["serve", *sys.argv[1:]])
else:
    from segdash.web import create_app

    app = create_app()
    server = app.server
