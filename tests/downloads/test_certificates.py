"""A network that inspects TLS shows a certificate of its own."""

import shutil
import ssl
import subprocess
import sys

import pytest

from segdash.downloads import DownloadError, Order, client, fetch
from tests.support import fake_services

ORDER = Order.of("schools", ["06037"], "2010")


@pytest.fixture
def certificate(tmp_path, monkeypatch):
    """That of a local server, to which the downloads go."""
    if not shutil.which("openssl"):
        pytest.skip("needs the openssl command, to make a certificate")
    public, private = tmp_path / "public.pem", tmp_path / "private.pem"
    command = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=town"
    options = ["-addext", "subjectAltName=IP:127.0.0.1", "-out", public, "-keyout", private]
    subprocess.run([*command.split(), *options], check=True, capture_output=True)
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(public, private)
    for name in ("SSL_CERT_FILE", "SSL_CERT_DIR"):
        monkeypatch.delenv(name, raising=False)
    with fake_services.running(tls) as server:
        monkeypatch.setenv("SEGDASH_URBAN_URL", f"{server.url}/urban")
        yield public
    client._certificates.cache_clear()


def test_a_trickle_is_cut_off_under_tls(certificate, monkeypatch, waits):
    answer, ended = fake_services.Handler.answer, []
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
    monkeypatch.setattr(client, "DEADLINE", 0.5)
    monkeypatch.setattr(
        fake_services.Handler,
        "answer",
        lambda reply: answer(reply) if waits else ended.append(reply.trickle()),
    )
    assert (len(fetch(ORDER).schools.units), ended) == (5, [])
    assert waits


def test_an_unknown_certificate_is_refused_with_its_remedy(certificate, waits, monkeypatch):
    with pytest.raises(DownloadError, match=r"certificate that this computer does not trust.*SSL_"):
        fetch(ORDER)
    assert waits == []
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate.with_name("none.pem")))
    with pytest.raises(DownloadError, match="SSL_CERT_FILE names no file"):
        fetch(ORDER)
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
    assert len(fetch(ORDER).schools.units) == 5


@pytest.mark.skipif(sys.platform != "linux", reason="only there is the system's store a file")
def test_a_certificate_in_the_system_s_store_is_trusted(certificate, monkeypatch):
    system = ssl.get_default_verify_paths()._replace(cafile=str(certificate))
    monkeypatch.setattr(ssl, "get_default_verify_paths", lambda: system)
    monkeypatch.setattr(
        ssl.SSLContext,
        "set_default_verify_paths",
        lambda context: context.load_verify_locations(certificate),
    )
    assert len(fetch(ORDER).schools.units) == 5
