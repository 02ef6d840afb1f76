"""The broker. It only wakes workers: a message holds a solve's or a trial's id, and nothing more."""

from contextlib import closing, suppress
from typing import Any
from urllib.parse import parse_qsl, urlencode

from celery import Celery
from kombu.exceptions import OperationalError
from kombu.transport.sqlalchemy import Transport as SqlTransport
from redis import RedisError
from sqlalchemy.exc import DBAPIError

from app.platform.settings import Settings
from solver.errors import Fault, InputError

SOLVE_TASK, TRIAL_TASK, PARTS_TASK = "microtransit.solve", "microtransit.trial", "microtransit.parts"
MOST_MESSAGES = 1000
_REDIS_OPTIONS = {
    "socket_timeout": 5,
    "socket_connect_timeout": 2,
    "socket_keepalive": True,
    # Leases make up for a lost message. An acknowledgement that failed to reach Redis would use up the
    # worker's one slot for good.
    "ack_emulation": False,
}


def celery_app(settings: Settings) -> Celery:
    url, options = _broker(settings)
    celery = Celery("microtransit", set_as_current=False)
    celery.conf.update(
        broker_read_url=url,
        broker_write_url=url,
        broker_url=url,
        broker_transport_options=options,
        broker_connection_max_retries=None,
        broker_connection_retry_on_startup=True,
        # After a failover the old primary answers READONLY, which would otherwise end the worker.
        broker_channel_error_retry=True,
        task_default_queue=settings.queue,
        task_ignore_result=True,
        task_publish_retry=False,
        # Together these keep a busy worker from reserving a run that an idle one could take.
        task_acks_late=True,
        worker_prefetch_multiplier=1,
        worker_enable_remote_control=False,
    )
    return celery


def send_tasks(celery: Celery, task: str, ids: list[int]) -> None:
    """Raises at once where the broker is down."""
    with closing(celery.connection_for_write()) as connection:
        connection.ensure_connection(max_retries=0)
        for each in ids:
            celery.send_task(task, args=[each], connection=connection)


def is_flooded(celery: Celery) -> bool:
    """While no worker listens, waiting runs are sent again and again, which would fill Redis in the end."""
    return count_messages(celery) >= MOST_MESSAGES


def count_messages(celery: Celery) -> int:
    """Those that no worker has taken yet."""
    with closing(celery.connection_for_write()) as connection:
        connection.ensure_connection(max_retries=0)
        channel: Any = connection.default_channel
        return int(channel.queue_declare(celery.conf.task_default_queue).message_count)


def broker_answers(celery: Celery) -> bool:
    with closing(celery.connection_for_write()) as connection:
        try:
            connection.ensure_connection(max_retries=0)
        except (OperationalError, RedisError):
            return False
    return True


def prepare_embedded_broker(settings: Settings) -> None:
    """Creates its tables before two processes can race to, and drops the old messages that it keeps."""
    with suppress(DBAPIError):  # Another server on this folder is doing the same.
        celery_app(settings).control.purge()


def _broker(settings: Settings) -> tuple[str, dict[str, Any]]:
    if settings.broker_url is None:
        # This transport hands its options to SQLAlchemy, so the interval has to be set on the class.
        SqlTransport.polling_interval = 0.1
        return f"sqla+sqlite:///{settings.data_file('broker.db')}", {}
    if not settings.broker_url.startswith(("redis://", "rediss://", "redis+socket://")):
        raise InputError(Fault("MICROTRANSIT_BROKER_URL", "must look like redis://HOST:6379/0"))
    return _checking_certificates(settings.broker_url), _REDIS_OPTIONS


def _checking_certificates(url: str) -> str:
    """Left to itself, kombu accepts any certificate."""
    if not url.startswith("rediss://"):
        return url
    address, _, query = url.partition("?")
    options = {"ssl_cert_reqs": "required"} | dict(parse_qsl(query))
    demand = options["ssl_cert_reqs"] = options["ssl_cert_reqs"].lower().removeprefix("cert_")
    if demand not in ("required", "optional", "none"):
        raise InputError(Fault("MICROTRANSIT_BROKER_URL", "ssl_cert_reqs must be required, optional or none"))
    options.setdefault("ssl_check_hostname", str(demand != "none"))
    return f"{address}?{urlencode(options)}"
