from pathlib import Path

import pytest

HOSTILE = "</script><img src=x onerror=window.hacked=1>"


def session(name, age, repeats=1):
    turns = (
        "*CHI:\tdogs ran .\n%mor:\tn|dog-PL v|run&PAST .\n*CHI:\tmore +/.\n%mor:\tqn|more +/.\n"
        f"*CHI:\t+, cats .\n%mor:\tn|cat-PL .\n*CHI:\txxx .\n*CHI:\tno .\n%mor:\tco|no .\n"
        f"*MOT:\tlook [= {HOSTILE}] .\n%mor:\tv|look .\n"
    )
    return (
        f"@Participants:\tCHI {name} Target_Child, MOT Mother\n"
        f"@ID:\teng||CHI|{age}||||Target_Child|||\n{turns * repeats}"
    )


@pytest.fixture
def report(run, browser):
    def opened(*texts):
        for number, text in enumerate(texts):
            Path(f"{number:03}.cha").write_text(text, "utf-8")
        assert run("measure", ".", "--out", "report.html").status == 0
        browser.open(Path("report.html").resolve())
        return browser

    yield opened
    assert browser.heard("Runtime.exceptionThrown") == browser.heard("Log.entryAdded") == []
    assert len(browser.heard("Network.requestWillBeSent")) == 1
    assert browser.run("!window.hacked && !document.images.length")


def click(page, selector, until):
    page.run(
        f"document.querySelector({selector!r})"
        ".dispatchEvent(new MouseEvent('click', {bubbles: true, cancelable: true}));"
        f"(async () => {{ for (let i = 0; i < 500 && !document.querySelector({until!r}); i++)"
        " await new Promise((done) => setTimeout(done, 20)) })()"
    )


def listed(page, selector):
    click(page, selector, until="dialog[open]")
    texts = page.run(
        "[...document.querySelectorAll('#listing td.text')].map(c => c.firstChild.data)"
    )
    page.run("document.querySelector('dialog').close()")
    return texts


def test_one_sample(report):
    page = report(session(HOSTILE, "2;06."))
    assert page.texts("[data-show=mlu_morphemes]") == ["2.33", "1.00"]
    assert page.texts("details[open] .lengths g text") == ["1", "2"]
    assert page.texts("details[open] q b") == ["dogs", "cats", "ran"]
    assert "classic count" in page.texts("#method")[0]
    assert listed(page, "[data-show='length 3']") == ["dogs ran .", "more +/.", "+, cats ."]
    assert listed(page, "[data-show=brown_plural]") == ["dogs ran .", "+, cats ."]
    assert listed(page, "[data-show=left_out_unintelligible]") == ["xxx ."]
    assert listed(page, "[data-sample='1'][data-show=types]") == [f"look [= {HOSTILE}] ."]
    assert page.pdf().startswith(b"%PDF")


def test_every_figure_opens_its_utterances(report):
    page = report(session("Ann", "2;06.", repeats=40))
    sizes = page.run("""(async () => {
      const sizes = {};
      for (const {dataset} of document.querySelectorAll('[data-sample="0"]')) {
        const turns = (await loadFile(0)).samples[0].turns.map(asTurn);
        sizes[dataset.show] = listing(turns, dataset.show).turns.length;
      }
      return sizes;
    })()""")
    assert min(sizes.values()) > 0
    assert (sizes["mlu50_words"], sizes["ndw_100"], sizes["verbs_per_utterance"]) == (67, 80, 40)


def test_many_samples(report):
    people = [("Ann", "3;00."), ("Ann", "2;00."), (HOSTILE, "2;06."), ("", "2;01."), ("Cy", "")]
    page = report(*(session(*person) for person in people))
    assert page.texts("#legend span") == [HOSTILE, "Ann", "unnamed"]
    lines = page.run("[...document.querySelectorAll('.wide .line')].map(p => p.getAttribute('d'))")
    assert sorted(line.count("L") for line in lines) == [0, 1]
    assert "lack of an age in @ID: 1 sample" in page.texts("#caption")[0]
    click(page, "#rows th:nth-child(4)", until="[aria-sort]")
    assert page.texts("#rows a") == [f"00{number}.cha" for number in (1, 3, 2, 0, 4)]
    page.choose("role", "role Mother")
    page.choose("search", "002")
    assert listed(page, "#rows [data-show=mlu_words]") == [f"look [= {HOSTILE}] ."]
    click(page, "#rows a", until="#overview[hidden]")
    assert page.texts("#file h1") == ["002.cha"]
    assert listed(page, "#file [data-show=left_out]") == ["xxx ."]


def test_a_long_table_is_whole_in_print(report):
    page = report(*[session("Ann", "2;00.")] * 201)
    assert len(page.texts("#rows a")) == 200
    page.run("dispatchEvent(new Event('beforeprint'))")
    assert len(page.texts("#rows a")) == 201


def test_a_dot_names_its_sample_and_opens_it(report):
    page = report(session("Ann", "2;00."), session("Ann", "3;00.") + "*CHI:\twe fell. it hurt.\n")
    page.run("""{
      const svg = document.querySelector(".wide svg"), line = svg.querySelector(".line");
      const {x, y} = line.getPointAtLength(1e4).matrixTransform(svg.getScreenCTM());
      for (const kind of ["pointermove", "click"])
        svg.dispatchEvent(new MouseEvent(kind, {clientX: x, clientY: y}));
    }""")
    assert page.texts("#tip") == ["001.cha\nAnn, 3;00., 3 utterances\nMLU in morphemes: 2.33"]
    click(page, "#count", until="dialog[open]")
    assert page.texts("#listed") == ["001.cha, CHI Ann: MLU in morphemes"]
    click(page, "#rows tr:last-child a[href$='1']", until="#overview[hidden]")
    assert "two sentences count as one" in page.texts("#file .cautions")[0]
