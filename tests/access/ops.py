from tests.access import ANYONE, Access

ROUTES = {"ops:healthz": Access(ANYONE)}
