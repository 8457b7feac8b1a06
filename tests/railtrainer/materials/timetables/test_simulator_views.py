def test_an_instructor_makes_a_shift_from_the_times_offered(stored, cast, client):
    url = f"/timetables/{stored.pk}/shift/"
    offered = client.get(url).context["form"].initial
    assert (offered["start"], offered["end"]) == ("10:05", "10:50")
    assert client.post(url, offered | {"running": "disrupted"}).status_code == 302
    assert len(cast.owner.own_exercises.get().draft["scenario"]["timetable"]) == 3


def test_a_student_makes_no_shift(cast, client):
    client.force_login(cast.student)
    url = client.post("/timetables/", {"name": "Mine"}).url
    assert client.get(f"{url}shift/").status_code == 404


def test_a_timetable_with_no_trains_cannot_be_worked(cast, client):
    client.force_login(cast.student)
    url = client.post("/timetables/", {"name": "Mine"}).url
    assert "No train arrives" in client.post(f"{url}work/", {"way": "manual"}, follow=True).text
