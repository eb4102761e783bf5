"""SQL for the path that every answer takes, written once from a model's own fields.

The ORM compiles a query afresh each time, which on this path costs several times more than
running it. Values are still converted by their fields, so any database that Django supports works.
"""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any, TypeVar

from django.db import DEFAULT_DB_ALIAS, connections
from django.db.models import Field, Model

M = TypeVar("M", bound=Model)


def columns(model: type[Model]) -> str:
    """The select list whose values `instance` takes."""
    table = model._meta.db_table
    return ", ".join(f'"{table}"."{field.column}"' for field in model._meta.concrete_fields)


def fetch_one(sql: str, parameters: Sequence[Any]) -> Sequence[Any] | None:
    with connections[DEFAULT_DB_ALIAS].cursor() as cursor:
        cursor.execute(sql, parameters)
        row: Sequence[Any] | None = cursor.fetchone()
    return row


def instance(model: type[M], row: Sequence[Any]) -> M:
    connection, values = connections[DEFAULT_DB_ALIAS], list(row)
    for index, column, convert in _converters(model):
        values[index] = convert(values[index], column, connection)
    return model.from_db(DEFAULT_DB_ALIAS, (), values)


def insert(new: Model) -> None:
    """Store a new row and set its key, without calling `save`."""
    fields, sql = _insert(type(new))
    row = fetch_one(sql, _prepared(fields, [getattr(new, field.attname) for field in fields]))
    assert row is not None
    new.pk, new._state.adding, new._state.db = row[0], False, DEFAULT_DB_ALIAS


def update(model: type[Model], changes: Mapping[str, Any], **where: int) -> bool:
    """Change the rows whose integer columns have these values, and say if there were any."""
    fields, sql = _update(model, tuple(changes), tuple(where))
    with connections[DEFAULT_DB_ALIAS].cursor() as cursor:
        cursor.execute(sql, [*_prepared(fields, list(changes.values())), *where.values()])
        return bool(cursor.rowcount)


def _prepared(fields: Sequence["Field[Any, Any]"], values: Sequence[Any]) -> list[Any]:
    connection = connections[DEFAULT_DB_ALIAS]
    return [f.get_db_prep_save(value, connection) for f, value in zip(fields, values, strict=True)]


@cache
def _converters(model: type[Model]) -> list[tuple[int, Any, Any]]:
    connection = connections[DEFAULT_DB_ALIAS]
    selected = (field.get_col(model._meta.db_table) for field in model._meta.concrete_fields)
    return [
        (index, column, convert)
        for index, column in enumerate(selected)
        for convert in connection.ops.get_db_converters(column)
        + column.get_db_converters(connection)
    ]


@cache
def _insert(model: type[Model]) -> tuple[list["Field[Any, Any]"], str]:
    fields = [field for field in model._meta.concrete_fields if not field.primary_key]
    names = ", ".join(f'"{field.column}"' for field in fields)
    values = ", ".join(["%s"] * len(fields))
    return fields, f'INSERT INTO "{model._meta.db_table}" ({names}) VALUES ({values}) RETURNING id'


@cache
def _update(
    model: type[Model], changed: tuple[str, ...], where: tuple[str, ...]
) -> tuple[list["Field[Any, Any]"], str]:
    by_name = {field.attname: field for field in model._meta.concrete_fields}
    settings = ", ".join(f'"{by_name[name].column}" = %s' for name in changed)
    conditions = " AND ".join(f'"{by_name[name].column}" = %s' for name in where)
    sql = f'UPDATE "{model._meta.db_table}" SET {settings} WHERE {conditions}'
    return [by_name[name] for name in changed], sql
