class Refusal(Exception):
    """Input that unmill will not work on. `kind` and `message` are those of the JSON's `error`."""

    def __init__(self, kind: str, message: str) -> None:
        super().__init__(kind, message)
        self.kind = kind
        self.message = message

    def __str__(self) -> str:
        return self.message
