"""Django settings. Whatever differs between installs comes from the environment."""

from divquiz.settings.application import *
from divquiz.settings.security import *
from divquiz.settings.sign_in import *
from divquiz.settings.storage import *
