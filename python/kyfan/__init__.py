"""Hold a seat in a kyfan game with a cost written in Python. The cost never leaves this process."""
from .errors import InputError, RunBroken
from .player import Outcome, play, play_async

__all__ = ["InputError", "Outcome", "RunBroken", "play", "play_async"]
