"""Input fields that show what the study holds and save what is typed.

Numbers are typed as text and parsed by the engine: Streamlit's number widgets round or drop small values.
"""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import streamlit as st

from engine.edits.money import with_first_currency
from engine.formats.quantities import currency_in, read_quantity
from engine.formats.shown import is_unchanged, refuse_unit_in_doubt, shown_number
from engine.study.errors import BowknotError
from engine.study.keys import Selection
from engine.study.schema import Study
from engine.study.titles import numbered, told_apart

from . import session
from .session import Change
from .words import literal


def distinct(options: Mapping[str, str]) -> Callable[[str], str]:
    """Streamlit tells options apart by their labels, so equal ones get their owners added, or else a number."""
    uses, titles = Counter(options.values()), dict(options)
    if len(uses) < len(options):
        study = session.tab().head.study
        namesakes = [
            element
            for element in study.elements()
            if uses[options.get(element.id, "")] > 1 and options[element.id].startswith(element.title)
        ]
        told = told_apart(study, namesakes)
        titles |= {part.id: options[part.id].replace(part.title, told[part.key], 1) for part in namesakes}
        titles = numbered(titles)
    return lambda key: titles.get(key, key)


def showing(key: str, value: object, is_own_doing: bool = False) -> str:
    """The key of a widget that shows this value. If something else has changed the value, it is a new widget.

    A request that is already on its way holds the old value, which Streamlit would take for the user's newest entry.
    """
    serial = st.session_state.get(f"{key}:serial", 0)
    if st.session_state.get(f"{key}#{serial}", value) != value and not is_own_doing:
        serial = st.session_state[f"{key}:serial"] = serial + 1
    key = f"{key}#{serial}"
    if key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value
    return key


def on_entry(key: str, act: Callable[[Any], object]) -> Callable[[], None]:
    """A widget's callback. Streamlit also calls that for the unchanged value of a widget which has just gone."""
    last = st.session_state[key]

    def callback() -> None:
        nonlocal last
        if (entered := st.session_state[key]) != last:
            last = entered
            act(entered)

    return callback


def pick(label: str, options: Mapping[str, str], name: str, hidden_label: bool = False, place: str = "") -> str:
    """A choice of what to look at, remembered across pages. It changes nothing in the study.

    A choice that is offered twice on one page needs a `place` for the second.
    """
    key = session.widget_key(f"pick{place}:{name}:{hash(tuple(options.items()))}")
    if st.session_state.get(name) not in options:
        st.session_state[name] = next(iter(options))
    key = showing(key, st.session_state[name])
    remember = on_entry(key, lambda chosen: st.session_state.update({name: chosen}))
    visibility: Any = "collapsed" if hidden_label else "visible"
    shown = list(options).index(st.session_state[name])
    st.selectbox(
        literal(label), options, shown, distinct(options), key, on_change=remember, label_visibility=visibility
    )
    return st.session_state[name]


def pick_buttons(label: str, options: Mapping[str, str], name: str, default: str) -> None:
    """`pick` as a row of buttons, for a choice that another list has already made."""
    now = st.session_state[name] if st.session_state.get(name) in options else default
    key = showing(session.widget_key(f"buttons:{name}:{hash(tuple(options.items()))}"), now)
    titles = distinct(options)
    st.segmented_control(
        label,
        options,
        default=now,
        required=True,
        format_func=lambda option: literal(titles(option)),
        key=key,
        on_change=on_entry(key, lambda chosen: st.session_state.update({name: chosen})),
        label_visibility="collapsed",
    )


def show_error(source: str) -> None:
    """Where an edit came from, why it was refused."""
    if reason := session.tab().errors.pop(source, None):
        _refusal(source, reason)


def _refusal(key: str, words: str) -> None:
    # The courier finds it by this key, and scrolls it into view.
    st.container(key=f"refusal_{key}").error(literal(words))


def _bound(
    widget: Callable[..., Any], label: str, stored: Any, key: str, change: Callable[[Any], Change], **options: Any
) -> None:
    """Refused text stays in its field above the reason, until it is corrected or the stored value changes."""
    current, typed = session.tab(), widget in (st.text_input, st.text_area)
    subject, key = Selection.parse(key.rpartition("|")[0]), session.widget_key(key)
    refusal = current.refused.get(key)
    if refusal and not refusal.is_clash and st.session_state.get(f"{key}:stored") != stored:
        del current.refused[key]
        refusal = None
    shown = refusal.text if typed and refusal else stored
    widget_key = showing(key, shown, st.session_state.pop(f"{key}:entered", False))
    st.session_state[f"{key}:stored"] = stored
    current.fields_shown.add(key)
    element = current.head.study.index.elements.get(subject)
    owner = element.title if element else "Study"

    def store(entered: Any) -> None:
        text = ", ".join(map(options.get("format_func", str), entered if isinstance(entered, list) else [entered]))
        current.refused.pop(key, None)
        st.session_state[f"{key}:entered"] = True
        try:
            session.apply(lambda study: change(entered)(study), f'{owner}: set "{label}" to "{text}"')
        except BowknotError as error:
            is_clash = isinstance(error, session.Clash)
            if typed or is_clash:
                current.refused[key] = session.Refusal(
                    f"{owner}, {label}", text, str(error), partial(store, entered), is_clash
                )
            else:
                current.errors[key] = f"Not stored. {error}"

    def take_theirs() -> None:
        current.refused.pop(key, None)

    # The default matters too: it is what the browser shows when a widget comes back after being hidden.
    if typed:
        options["value"] = shown
    else:
        options |= {"default": stored} if isinstance(stored, list) else {"index": options["options"].index(stored)}
    with st.container(key=f"field_{key}"):
        widget(literal(label), key=widget_key, on_change=on_entry(widget_key, store), **options)
        show_error(key)
        if refusal:
            _refusal(key, f"Not stored. {refusal.reason}")
        if refusal and refusal.is_clash:
            with st.container(horizontal=True):
                st.button("Keep mine", key=f"{key}:mine", on_click=refusal.retry)
                st.button("Take theirs", key=f"{key}:theirs", on_click=take_theirs)


def text_field(label: str, stored: str, key: str, change: Callable[[str], Change], long: bool = False) -> None:
    """`key` is "space:id|field", from which the history names the element."""
    _bound(st.text_area if long else st.text_input, label, stored, key, lambda text: change(text.strip()))


def number_field(
    label: str,
    stored: float | None,
    key: str,
    change: Callable[[float | None], Change],
    hint: str | None = None,
    unit: str = "",
    beside: float | None = None,
) -> None:
    """`beside` is the best estimate, where this is an end of its range."""
    current = session.tab()
    shown = shown_number(stored, unit, current.head.study.economics.currency, beside)
    if shown.look != shown.start:
        hint = f"{hint or ''} In full, it is {shown}.".strip()

    def parsed(text: str) -> Change:
        if is_unchanged(text.strip(), shown):
            return lambda study: study
        refuse_unit_in_doubt(text, shown)
        own = current.head.study.economics.currency
        typed = currency_in(text) if unit.startswith(own) else None
        currency = with_first_currency(current.head.study, typed).economics.currency
        value, understood = read_quantity(text, unit.replace(own, currency), label, currency)
        current.understood = {f"{key}={value}": understood}
        return lambda study: change(value)(with_first_currency(study, typed))

    with st.container(gap="xxsmall"):
        _bound(st.text_input, label, shown.look, key, parsed, help=hint, autocomplete="off")
        if understood := current.understood.get(f"{key}={stored}"):
            st.caption(literal(understood))


def typed_number(study: Study, text: str, unit: str, label: str) -> float | None:
    """From a form. What was understood is said at the top of the page."""
    value, understood = read_quantity(text, unit, label, study.economics.currency)
    session.tab().notices += [understood] if understood else []
    return value


def choice_field(
    label: str, stored: str, options: Mapping[str, str], key: str, change: Callable[[Any], Change]
) -> None:
    key += f":{hash(tuple(options.items()))}"
    _bound(st.selectbox, label, stored, key, change, options=list(options), format_func=distinct(options))


def choices_field(
    label: str, stored: Sequence[str], options: Mapping[str, str], key: str, change: Callable[[Any], Change]
) -> None:
    key += f":{hash(tuple(options.items()))}"
    _bound(st.multiselect, label, list(stored), key, change, options=list(options), format_func=distinct(options))


def action(label: str, change: Change, summary: str, key: str, hint: str | None = None) -> None:
    st.button(
        literal(label),
        key=key,
        help=hint and literal(hint),
        on_click=session.edit_on_click,
        args=(change, summary, key),
    )
    show_error(key)


def ask(
    button: str,
    prompts: Mapping[str, str],
    key: str,
    change: Callable[..., Study],
    summary: str,
    in_a_row: bool = False,
) -> None:
    """A small form. `change` gets the study and each answer; the first answer is required, and fills in `summary`."""
    keys = [f"ask:{key}:{label}" for label in prompts]

    def submit() -> None:
        answers = [st.session_state[name].strip() for name in keys]
        if not answers[0]:
            session.tab().errors[key] = f"{next(iter(prompts))} is empty. Fill it in."
        elif session.edit(lambda study: change(study, *answers), f'{summary} "{answers[0]}"', key):
            st.session_state.update(dict.fromkeys(keys, ""))

    with st.form(f"ask:{key}", border=False), st.container(horizontal=in_a_row, vertical_alignment="bottom"):
        for name, (label, example) in zip(keys, prompts.items(), strict=True):
            st.text_input(label, key=name, placeholder=f"e.g. {example}", autocomplete="off")
        st.form_submit_button(button, on_click=submit)
    show_error(key)


def choose(label: str, options: Mapping[str, str], key: str, change: Callable[[str], Change], summary: str) -> None:
    """A list that acts once on the chosen item and then empties itself."""
    widget_key = showing(key, None)

    def commit(chosen: str | None) -> None:
        if chosen is not None:
            session.edit(change(chosen), f'{summary} "{options[chosen]}"', key)

    if options:
        st.selectbox(
            literal(label), options, None, distinct(options), widget_key, on_change=on_entry(widget_key, commit)
        )
    show_error(key)
