FROM python:3.11-slim

ENV PYTHONUNBUFFERED=1 \
    PIP_NO_CACHE_DIR=1 \
    OPENBLAS_NUM_THREADS=1 \
    SEGDASH_HOME=/srv/segdash

WORKDIR /app
COPY requirements.txt ./
RUN pip install -r requirements.txt

COPY app.py ./
COPY gunicorn.conf.py ./
COPY assets assets
COPY data data
COPY segdash segdash
# The user below cannot write here, so every worker would compile the code anew.
RUN python -m compileall -q segdash

RUN useradd --create-home --uid 10001 segdash && install -d -o segdash /srv/segdash
USER segdash
RUN python -c "from segdash.gazetteer import towns; towns()"

VOLUME /srv/segdash
EXPOSE 8050
HEALTHCHECK --interval=30s --timeout=5s --start-period=30s \
    CMD ["python", "-c", "import urllib.request as r; r.urlopen('http://127.0.0.1:8050/health')"]
CMD ["gunicorn", "--bind", "0.0.0.0:8050", "app:server"]
