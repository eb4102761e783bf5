def on_answer(event: object) -> None:
    pass
