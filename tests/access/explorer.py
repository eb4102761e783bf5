from tests.access import ANYONE, Access

ROUTES = {
    "explorer:explore": Access(ANYONE, query="?number=32184&divisor=7"),
    "explorer:working": Access(ANYONE, query="?number=32184&divisor=7&method=trim"),
    "explorer:stack": Access(ANYONE),
    "explorer:rules": Access(ANYONE),
}
