"""This worker's last answers. People who follow one link drag through the same steps."""

import threading
from collections import OrderedDict


class RecentAnswers:
    """A cache of answers, which forgets the least recently used once over `most_bytes`."""

    def __init__(self, most_bytes: int) -> None:
        self._room = most_bytes
        self._answers: OrderedDict[str, bytes] = OrderedDict()
        self._turn = threading.Lock()

    def get(self, question: str) -> bytes | None:
        with self._turn:
            if question in self._answers:
                self._answers.move_to_end(question)
            return self._answers.get(question)

    def keep(self, question: str, answer: bytes) -> None:
        with self._turn:
            if question in self._answers:
                return
            self._room -= len(question) + len(answer)
            self._answers[question] = answer
            while self._room < 0:
                self._room += sum(map(len, self._answers.popitem(last=False)))
