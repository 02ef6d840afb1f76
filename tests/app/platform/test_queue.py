"""A Redis that speaks TLS, with a certificate that it signed itself for 127.0.0.1."""

import subprocess

import pytest

from app.platform import queue
from app.platform.settings import Settings
from solver.errors import InputError
from tests.service.servers import free_port, own_redis, program


@pytest.fixture(scope="module")
def secure(tmp_path_factory):
    folder, port = tmp_path_factory.mktemp("tls"), free_port()
    key, certificate = folder / "key.pem", folder / "certificate.pem"
    request = ["req", "-x509", "-newkey", "rsa:2048", "-nodes", "-keyout", key, "-out", certificate]
    names = ["-subj", "/CN=test", "-addext", "subjectAltName=IP:127.0.0.1"]
    subprocess.run([program("openssl"), *request, *names], check=True, capture_output=True)
    files = ["--tls-key-file", key, "--tls-cert-file", certificate]
    with own_redis("--tls-port", str(port), "--tls-auth-clients", "no", *files):
        yield {"port": port, "certificate": certificate}


@pytest.mark.parametrize(
    ("address", "trusted"),
    [
        ("127.0.0.1:{port}/0", False),
        ("127.0.0.1:{port}/0?ssl_ca_certs={certificate}", True),
        ("localhost:{port}/0?ssl_ca_certs={certificate}", False),
        ("localhost:{port}/0?ssl_ca_certs={certificate}&ssl_check_hostname=false", True),
        ("127.0.0.1:{port}/0?ssl_cert_reqs=none", True),
        ("127.0.0.1:{port}/0?ssl_cert_reqs=CERT_NONE", True),
    ],
)
def test_the_certificate_is_checked_unless_the_url_says_otherwise(secure, address, trusted):
    celery = queue.celery_app(Settings(broker_url=f"rediss://{address.format(**secure)}"))

    assert queue.broker_answers(celery) == trusted


def test_a_misspelt_demand_is_refused():
    with pytest.raises(InputError, match="ssl_cert_reqs must be"):
        queue.celery_app(Settings(broker_url="rediss://127.0.0.1/0?ssl_cert_reqs=requierd"))
