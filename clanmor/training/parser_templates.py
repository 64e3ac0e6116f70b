"""The features that new parsers are trained with. A model file carries its own copy."""


def _templates(text: str) -> list[str]:
    return [part.strip() for line in text.splitlines() for part in line.split(",") if part.strip()]


# s0, s1 and s2 are the stack from the top, and q the next token. A suffix names a child:
# l and r the outermost ones, l2 and r2 the next, rr the rightmost of the rightmost.
MOVE_TEMPLATES = _templates("""
    s0.word, s0.form, s1.word, s1.form, q.word, q.tag, q+1.word
    s0.tag s1.tag, s0.form s1.form, s0.class s1.class, s0.lemma s1.lemma
    s0.word s1.tag, s0.tag s1.word, s0.lemma s1.class, s0.class s1.lemma
    s0.tag q.tag, s0.form q.form, s0.word q.tag, s0.tag q.word, s0.lemma q.lemma
    s0.tag s1.tag q.tag, s0.class s1.class q.class, s0.lemma s1.tag q.tag
    s0.tag s1.lemma q.tag, s0.tag s1.tag q.lemma
    s0.tag q.tag q+1.tag, s0.lemma q.tag q+1.tag, s0.tag q.lemma q+1.tag, s0.class q.tag q+1.lemma
    s0.class q.class q+1.class q+2.class, s0.class s1.class q.class q+1.class
    s0.tag s1.tag s2.tag, s0.lemma s1.class s2.class, s0.class s1.lemma s2.class
    s0.class s1.class s2.lemma, s0.class s1.class s2.class q.class
    s0.class s1.class s2.class s2.lefts
    s0.tag s1.tag distance, s0.lemma s1.class distance, s0.class s1.lemma distance
    s0.tag q.tag q_distance, s0.class s1.class move
    s0.tag s1.tag s0l.tag, s0.tag s1.tag s0r.tag, s0.tag s1.tag s1l.tag, s0.tag s1.tag s1r.tag
    s0.class s1.class s0l.lemma, s0.class s1.class s0r.lemma
    s0.class s1.class s1l.lemma, s0.class s1.class s1r.lemma
    s0.form s1.lemma s0l.tag, s1.lemma s0l.lemma, s0.lemma s1.class s1r.tag
    s0.class s1.lemma s1r.tag, s0.lemma s1.class s0r.lemma, s0.lemma s1.lemma s0r.tag
    s0.class s1.class s0l.tag s0l2.tag, s0.class s1.class s1r.tag s1r2.tag
    s0.class s1.class s0l.tag s1l.tag, s0.class s1.class s0l.lemma s1l.lemma
    s0.class s0r.tag s0r2.tag, s0.class q.tag s0r.tag, s0.class q.tag s0l.tag
    s0.class s1.class s1r.class s1rr.class, s0.class s0r.class s0rr.class q.tag
    s0.form s0.lefts, s0.tag s0.rights, s1.form s1.lefts, s1.tag s1.rights
    s0.lemma s0.rights, s1.lemma s1.rights
    s0.class s1.tag s0.lefts, s0.tag s1.class s1.lefts, s0.tag s1.class s1.rights
    s0.class s1.class s0.rights, s0.class q.class s0.lefts
    s0.tag s1.tag s0-1.tag, s0.tag s1.tag s1+1.tag, s0.tag s1.tag s0+1.tag, s0.tag s1.tag s1-1.tag
    s0.class s1.class s0start.tag s0start-1.tag, s0.class s1.class s0start.lemma
    s0.class s1.class s1start.lemma, s0.class q-1.tag q.tag
    s0.class s1.class verbs_between marks_between
    s0.tag s1.class q.verb_gap, s0.tag q.tag q.next_verb, s0.class s1.class q.class q.verbs_ahead
    s0.lemma q.verb_gap, s0.class s1.lemma q.verb_gap, s0.tag s1.tag q.terminator
""")

# d is the dependent, h its head and g the head's head; inner and outer are its siblings.
# Suffixes are as above, and near is the nearest child on the left.
LABEL_TEMPLATES = _templates("""
    d.word side, d.form side, d.class h.class side, d.tag h.tag side, d.form h.form side
    d.lemma h.class side, d.class h.lemma side, d.tag h.word side, d.lemma h.lemma
    d.class h.class side distance, d.class h.class g.class side h.side
    d.tag h.class side inner.tag, d.tag h.class side outer.tag
    d.class h.lemma side outer.class, d.class h.lemma side rank
    d.class side inner.lemma, d.class side outer.lemma
    d.class h.class side dl.tag, d.class h.class side dl.lemma, d.class side dl.tag dl2.tag
    d.class h.lemma dl.lemma, d.form side dnear.lemma
    d.tag h.class dr.tag, d.class side dr.lemma
    d.class h.class side d.lefts, d.class side d.rights
    d.tag h.class side h.lefts, d.tag h.class side h.rights
    d.class h.class side hl.lemma, d.class h.form side hnear.lemma
    d.tag side d-1.tag, d.tag side d+1.tag, d.tag side d.terminator
    d.class h.class side marks_between
""")
