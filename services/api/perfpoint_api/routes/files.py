"""Uploads."""

from flask import Response, g
from flask_smorest import Blueprint

from perfpoint.jobs import uploads
from perfpoint_api.bodies import received_file
from perfpoint_api.context import context
from perfpoint_api.openapi import BYTES, documented
from perfpoint_api.shapes import UploadQuery, UploadSchema, answer, query

blueprint = Blueprint("files", __name__, description="Curves, spectra and records for requests to name.")

_FORM = {"type": "object", "properties": {"file": BYTES}, "required": ["file"]}


@blueprint.route("/v1/files", methods=["POST"])
@documented(
    {201: ("The file is new.", UploadSchema), 200: ("It was there already, and is renewed.", UploadSchema)},
    body={"application/octet-stream": BYTES, "multipart/form-data": _FORM},
    query=UploadQuery,
)
def upload_file() -> Response:
    """Upload a file"""
    with received_file(query(UploadQuery).get("name")) as file:
        new = uploads.save(context().store, g.owner, file)
    return answer({"id": file.id, "name": file.name, "bytes": len(file.content)}, 201 if new else 200)
