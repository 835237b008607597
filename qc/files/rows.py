"""A file's samples as rows in the form that the database's driver takes."""

import json
import os
from collections.abc import Iterable
from itertools import chain, repeat
from json.encoder import encode_basestring_ascii as _quoted
from typing import Any

import numpy as np
from django.db import connection, transaction

from ingrade.audit.seals import seals_from
from ingrade.facts.bulk import reserve_ids, write_rows
from ingrade.facts.models import Fact
from ingrade.tables.cells import Indices
from qc.models import ImportBatch, LotMention, Piece, Sample
from qc.models.lots import lot_key
from qc.sample_table.columns import BETWEEN_LOTS, PieceColumns, SampleColumns

# By `PieceColumns.broke`.
_FLAGS = np.array([False, True, None], object)
_FLAGS_AS_JSON = np.array(["false", "true", "null"], object)
_Columns = dict[str, Iterable[Any]]


def write_samples(batch: ImportBatch, samples: SampleColumns, chosen: Indices) -> str:
    """In one transaction, which waits until the rows are ready. Returns their seals."""
    counts, places = samples.counts(chosen), samples.pieces_of(chosen)
    heads, heads_as_json = _samples(batch, samples, chosen)
    numbers = places - np.repeat(samples.starts[chosen], counts) + 1
    pieces, pieces_as_json = _pieces(samples.pieces, places, numbers)
    lots = samples.lots.take(chosen)
    keys = [
        [lot_key(lot) for lot in text.split(BETWEEN_LOTS)]
        for text in lots.take(lots.filled).tolist()
    ]
    mentioned, lot_counts = list(chain.from_iterable(keys)), list(map(len, keys))
    with transaction.atomic():
        ids = np.array(reserve_ids(Sample, len(chosen)))
        owners, with_lots = np.repeat(ids, counts).tolist(), ids[lots.filled]
        mentions = {
            "id": reserve_ids(LotMention, len(mentioned)),
            "sample_id": np.repeat(with_lots, lot_counts).tolist(),
        }
        _write(Sample, {"id": ids.tolist(), **heads})
        _write(Piece, {"sample_id": owners, **pieces})
        _write(LotMention, {**mentions, "key": mentioned})
    heads_as_json["id"] = names = list(map(str, ids.tolist()))
    pieces_as_json["sample_id"] = np.repeat(np.array(names, object), counts).tolist()
    mentions_as_json = {name: map(str, values) for name, values in mentions.items()}
    mentions_as_json["key"] = map(_quoted, mentioned)
    return (
        seals_from(Sample, heads_as_json, ids.tolist(), repeat(1))
        + seals_from(Piece, pieces_as_json, ids.tolist(), counts.tolist())
        + seals_from(LotMention, mentions_as_json, with_lots.tolist(), lot_counts)
    )


def _write(model: type[Fact], columns: _Columns) -> None:
    write_rows(model._meta.db_table, list(columns), zip(*columns.values(), strict=False))


def _samples(
    batch: ImportBatch, samples: SampleColumns, chosen: Indices
) -> tuple[_Columns, _Columns]:
    """For the driver, and as the JSON that is sealed."""
    stored: _Columns = {}
    sealed: _Columns = {}
    shared = {
        "line_id": batch.line_id,
        "batch_id": batch.pk,
        "gauge": batch.line.gauge,
        "recorded_by_id": batch.by_id,
        **dict.fromkeys(("request_key", "request_digest", "reason"), ""),
    }
    for name, value in shared.items():
        stored[name], sealed[name] = repeat(value), repeat(json.dumps(value))
    sealed["supersedes_id"] = sealed["original_id"] = repeat("null")
    stored["recorded_at"] = repeat(connection.ops.adapt_datetimefield_value(batch.started_at))
    sealed["recorded_at"] = repeat(f'"{batch.started_at.isoformat()}"')
    for name, texts in (
        ("purpose", samples.purposes),
        ("mode", samples.modes),
        ("label", samples.labels),
        ("shift", samples.shifts),
        ("note", samples.notes),
        ("tested_by", samples.testers),
    ):
        stored[name] = values = texts.take(chosen).tolist()
        sealed[name] = map(_quoted, values)
    stored["lots"] = sealed["lots"] = samples.lots.take(chosen).tolist(_lots_as_json)
    stored["uuid"] = uuids = _uuids(len(chosen))
    sealed["uuid"] = (f'"{u[:8]}-{u[8:12]}-{u[12:16]}-{u[16:20]}-{u[20:]}"' for u in uuids)
    # In UTC, the connection's zone. SQLite compares times as text, so they are as Django writes.
    times = np.datetime_as_string(samples.ticks[chosen].astype("datetime64[us]")).tolist()
    times = [text.removesuffix(".000000") for text in times]
    stored["tested_at"] = [text.replace("T", " ") for text in times]
    sealed["tested_at"] = (f'"{text}+00:00"' for text in times)
    return stored, sealed


def _lots_as_json(lots: str) -> str:
    return f"[{','.join(map(_quoted, lots.split(BETWEEN_LOTS)))}]" if lots else "[]"


def _pieces(pieces: PieceColumns, places: Indices, numbers: Indices) -> tuple[_Columns, _Columns]:
    entered, broke = entered_texts(pieces, places), pieces.broke[places]
    as_text = np.array([str(number) for number in range(int(numbers.max()) + 1)], object)
    stored: _Columns = {
        "number": numbers.tolist(),
        "entered": entered,
        "broke": _FLAGS[broke].tolist(),
    }
    sealed: _Columns = {
        "number": as_text[numbers].tolist(),
        "entered": entered,
        "broke": _FLAGS_AS_JSON[broke].tolist(),
    }
    for name, texts in (("label", pieces.labels), ("note", pieces.notes)):
        stored[name] = values = texts.take(places).tolist()
        sealed[name] = map(_quoted, values)
    return stored, sealed


def entered_texts(pieces: PieceColumns, chosen: Indices) -> list[str]:
    """Each piece's `entered`, as the JSON that is sealed. Nothing in it needs escaping."""
    columns = [
        ([f'"{name}":["{value[0]}","{value[1]}"]' if value else "" for value in values], codes)
        for name, values, codes in sorted(pieces.entered(chosen), key=lambda found: found[0])
    ]
    if len(columns) == 1:
        texts, codes = columns[0]
        found: list[str] = np.array([f"{{{text}}}" for text in texts], object)[codes].tolist()
        return found
    spread = [np.array(texts, object)[codes].tolist() for texts, codes in columns]
    rows = zip(*spread, strict=True) if spread else repeat((), len(chosen))
    return [f"{{{','.join(filter(None, row))}}}" for row in rows]


def _uuids(count: int) -> list[str]:
    """As `uuid4().hex` gives them."""
    octets = np.frombuffer(os.urandom(16 * count), np.uint8).reshape(count, 16).copy()
    octets[:, 6] = octets[:, 6] & 0x0F | 0x40
    octets[:, 8] = octets[:, 8] & 0x3F | 0x80
    return octets.tobytes().hex(" ", 16).split()
