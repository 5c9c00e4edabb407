"""The application: its routes, and the middleware around them."""

from __future__ import annotations

from fastapi import FastAPI
from starlette.middleware.cors import CORSMiddleware

from annograph.service import openapi, problems
from annograph.service.guards import Guard
from annograph.service.manners import Manners
from annograph.service.observation import Metrics, Observer
from annograph.service.pages import assets
from annograph.service.pages import routes as page_routes
from annograph.service.responses import VERDICT_HEADERS
from annograph.service.routes import about, analyses, convert, documents, graphs, jobs, sparql
from annograph.service.state import Service
from annograph.settings import Settings, listed
from annograph.store import Store
from annograph.version import __version__

ROUTERS = (
    convert.router,
    documents.router,
    jobs.router,
    sparql.router,
    graphs.router,
    analyses.router,
    about.router,
    page_routes.router,
    assets.router,
)


def create_app(settings: Settings, store: Store) -> FastAPI:
    """The service over an open store, which stays the caller's to close."""
    service = Service(settings, store)
    app = FastAPI(
        title="annograph",
        summary="Convert linguistic annotation to RDF; validate, store and query it.",
        version=__version__,
        lifespan=lambda _: service.running(),
        docs_url=None,
        redoc_url=None,
        generate_unique_id_function=lambda route: route.name,
    )
    service.page = assets.redirect_to_page
    app.state.service = service
    app.state.metrics = Metrics(service)
    for router in ROUTERS:
        app.include_router(router)
    problems.add_handlers(app)
    openapi.complete(app)

    # The last one added is the outermost.
    app.add_middleware(Guard, settings=settings)
    if origins := listed(settings.cors_origins):
        app.add_middleware(
            CORSMiddleware,
            allow_origins=origins,
            allow_methods=["GET", "HEAD", "POST", "PUT", "DELETE"],
            allow_headers=["*"],
            expose_headers=["Location", "Retry-After", *VERDICT_HEADERS],
        )
    app.add_middleware(Manners, routes=app.routes)
    app.add_middleware(Observer, metrics=app.state.metrics)
    return app
