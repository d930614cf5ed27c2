"""The web page, and the page that documents the API. Neither loads anything from elsewhere."""

from importlib.resources import files
from pathlib import Path

from flask import Blueprint, Response, current_app, send_from_directory

blueprint = Blueprint("pages", __name__)

_HERE = Path(__file__).parent.parent
_SWAGGER = Path(str(files("flask_swagger_ui")), "dist")


@blueprint.get("/")
def home() -> Response:
    return send_from_directory(_HERE / "static", "index.html")


@blueprint.get("/openapi.json")
def openapi() -> Response:
    return Response(current_app.config["OPENAPI_JSON"], content_type="application/json")


@blueprint.get("/docs")
def docs() -> Response:
    return send_from_directory(_HERE / "docs", "index.html")


@blueprint.get("/docs/<name>")
def docs_asset(name: str) -> Response:
    return send_from_directory(_HERE / "docs" if name == "start.js" else _SWAGGER, name)
