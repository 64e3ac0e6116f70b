"""The features that new parsers are trained with. A model file carries its own copy."""


def _templates(text: str) -> list[str]:
    return [part.strip() for line in text.splitlines() for part in line.split(",") if part.strip()]


# d is the dependent and h the head.
HEAD_TEMPLATES = _templates("""
    d.form h.form side, d.group h.group distance, d.tag h.tag distance, d.lemma h.lemma side
    d.lemma h.group side, d.group h.lemma side, d.lemma h.group distance, d.group h.lemma distance
    d.group h.group d-1.group h-1.group side, d.group h.group d+1.group h-1.group side
    d.group h.group d-1.group h+1.group side, d.group h.group d+1.group h+1.group side
    d.tag h.group d-1.tag side, d.tag h.group d+1.tag side
    d.group h.tag h-1.tag side, d.group h.tag h+1.tag side
    d.group h.group d-1.group d-2.group side, d.group h.group d+1.group d+2.group side
    d.group h.group h-1.group h-2.group side, d.group h.group d+1.verbs_ahead side
    d.group h.group verbs_between marks_between side, d.lemma h.group verbs_between side
    d.form h.form verbs_between side, d.group h.group groups_between side
    d+1.tag h.group side, d-1.tag h.group side, h.group marks_between side, d.group h+1.tag side
""")

# s0, s1 and s2 are the stack from the top, and q the next token. A suffix names a child:
# l and r the outermost ones, l2 and r2 the next, rr the rightmost of the rightmost.
MOVE_TEMPLATES = _templates("""
    q+1.word, q.tag, q.word, s0.form, s0.word, s1.word, s0.form q.lemma, s0.lemma q.verb_gap
    s0.lemma s1.lemma, s0.tag q.word, s0.tag s1.tag, s0.tag s1.word, s0.word q.tag, s1.lemma q.lemma
    s0.group s1.group move, s0.group s1.group q-1.group, s0.group s1.group s0-1.lemma
    s0.group s1.lemma distance, s0.lemma q.tag q+1.tag, s0.tag s1.tag distance
    s0.tag s1.tag q.terminator, s0.tag s1.tag s2.tag, s1.lemma s0.group q.lemma
    s0.group s1.group s2.group q.group, s0.group s1.group verbs_between marks_between

    s0l.tag s1.group, s0r.tag s1.group, s0start.tag s1.group, s0r.tag q.tag
    s0.form s0l.lemma, s0.lemma s0r.lemma, s1.lemma s0l.lemma, s1.lemma s0r.lemma
    s0.group q.tag s0l.tag, s0.group s0l.lemma s0l2.group, s0.group s0r.tag s0r2.tag
    s0.group s1.group s0l.group, s0.group s1.group s0l.lemma, s0.group s1.group s0r.form
    s0.group s1.group s0r.group, s0.group s1.group s0start.lemma, s0.group s1.group s1l.group
    s0.group s1.group s1l.lemma, s0.group s1.lemma s1r.tag, s0.lemma s1.group s0r.lemma
    s0.tag s1.tag s0l.tag, s1.group s1l.lemma q.group, s0.group s0r.group s0rr.group q.tag
    s0.group s1.group s0l.tag s1l.tag, s0.group s1.group s0start-1.group s0start.group
    s0.group s1.group s0start.lemma s1start.lemma, s0.group s1.group s1r.group s1rr.group
    s0.group s1.group s1r.tag s1r2.tag

    s0.form s0.lefts, s0.lemma s0.rights, s0.tag s0.rights, s1.form s1.lefts, s1.lemma s1.rights
    s1.tag s1.rights, s0.group q.group s0.lefts, s0.group s1.group s0.rights
    s0.group s1.lemma s0.lefts, s0.tag s1.group s1.lefts, s0.tag s1.group s1.rights
    s0.group s1.group q.lemma s1.rights, s0.group s1.group s0.lefts s0.rights
    s0.group s1.group s0.lefts s1.lefts, s0.group s1.group s0.lefts s1.rights
    s0.group s1.group s1.lefts s1.rights

    right_odds, s0.head_ahead, s1.head_ahead, left_odds right_odds, right_odds s0.children_ahead
    left_odds s0.group s1.group, right_odds s0.group s1.group
""")

# d is the dependent, h its head and g the head's head; inner and outer are its siblings.
# Suffixes are as above, and near is the nearest child on the left.
LABEL_TEMPLATES = _templates("""
    d.tag side, h.tag side, dl.tag side, dr.tag side, outer.tag side, dl.tag h.group side
    d.lemma side, dl.lemma side, d.class h.class side, d.tag side rank, d.tag side distance
    d.tag side d-1.lemma, d.tag side d+1.lemma, d.lemma side d+1.tag
    d.word side, d.form side, d.group h.group side, d.tag h.tag side, d.form h.form side
    d.lemma h.group side, d.group h.lemma side, d.tag h.word side, d.lemma h.lemma
    d.group h.group side distance, d.group h.group g.group side h.side
    d.tag h.group side inner.tag, d.tag h.group side outer.tag
    d.group h.lemma side outer.group, d.group h.lemma side rank
    d.group side inner.lemma, d.group side outer.lemma
    d.group h.group side dl.tag, d.group h.group side dl.lemma, d.group side dl.tag dl2.tag
    d.group h.lemma dl.lemma, d.form side dnear.lemma
    d.tag h.group dr.tag, d.group side dr.lemma
    d.group h.group side d.lefts, d.group side d.rights
    d.tag h.group side h.lefts, d.tag h.group side h.rights
    d.group h.group side hl.lemma, d.group h.form side hnear.lemma
    d.tag side d-1.tag, d.tag side d+1.tag, d.tag side d.terminator
    d.group h.group side marks_between
    d.lemma side hr.tag hrr.group, d.tag side h.lemma hr.group, d.tag side hr.lemma hrr.group
""")
