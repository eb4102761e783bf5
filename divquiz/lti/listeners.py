def on_answer(event: object) -> None:
    pass


def on_scores_changed(event: object) -> None:
    pass
