"""The routes that every kind of study has."""

from typing import Any

from fastapi import APIRouter

from app.platform.http.access import DISPATCHER
from app.platform.http.dependencies import Transaction
from app.platform.http.pages import Items
from app.studies import store
from app.studies.store import Study


def add_study_routes(router: APIRouter, kind: str, model: type[Study[Any, Any]]) -> None:
    """Lists, reads and cancels those under `/studies/KIND`. Each kind has its own route to start one."""
    path, guard = f"/studies/{kind}", [DISPATCHER]
    listing: Any = Items.__class_getitem__(model)

    @router.get(path, name=f"list_{kind}_studies", response_model=listing, dependencies=guard)
    def list_studies(session: Transaction) -> object:
        """The last ten, the latest first."""
        return listing(items=list(map(model.of, store.list_studies(session, kind))))

    @router.get(path + "/{study_id}", name=f"read_{kind}_study", response_model=model, dependencies=guard)
    def read_study(study_id: str, session: Transaction) -> object:
        """Poll this for its progress, and then its findings."""
        return model.of(store.find_study(session, kind, study_id))

    @router.post(
        path + "/{study_id}/cancel", name=f"cancel_{kind}_study", response_model=model, dependencies=guard
    )
    def cancel_study(study_id: str, session: Transaction) -> object:
        """Frees its workers at once. One that has ended stays as it is."""
        return model.of(store.cancel_study(session, kind, study_id))
