import pytest

from railtrainer.materials.frames import analysis


def test_a_student_imports_a_table_and_it_is_proved(client, url):
    assert "&lt;b&gt;Home" in client.get(url).text
    page = client.post(f"{url}proof/").text
    assert "<strong>3</strong> reachable states" in page
    assert "Can never move</span> Lever 1." in page
    assert "reachable states" in client.get(url).text


@pytest.mark.parametrize(
    ("one", "other", "answer"),
    [(2, 3, "Pull 3, 2."), (1, 2, "No: 1 and 2 can never"), (1, 9, "no lever 9"), ("", 2, "Give")],
)
def test_whether_two_levers_can_be_reversed_together(client, url, one, other, answer):
    assert answer in client.post(f"{url}together/", {"one": one, "other": other}).text


def test_a_proof_that_passes_its_cap_says_so_and_can_be_tried_again(client, url, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(analysis, "PROOF_S", 0.01)
        page = client.post(f"{url}proof/").text
    assert "Nothing was proved. It was stopped at the limit of 0.01 seconds." in page
    assert "reachable states" in client.post(f"{url}proof/", {"again": ""}).text


def test_a_question_that_passes_its_cap_is_not_answered_with_no(client, url, monkeypatch):
    monkeypatch.setattr(analysis, "PROOF_S", 0.01)
    page = client.post(f"{url}together/", {"one": 2, "other": 3}).text
    assert "There is no answer. It was stopped at the limit" in page
