import secrets

from django.db import models

from railtrainer.accounts.models import OneTimeSecret, User
from railtrainer.assignments.models import Assignment
from railtrainer.courses.models import Course

# The longest id that LTI allows, and the longest address that is kept.
LONGEST_ID = 255
LONGEST_URL = 2000


class ToolKey(models.Model):
    """One of the key pairs with which this installation signs what it sends to platforms."""

    private_pem = models.TextField()
    public_pem = models.TextField()
    signs_from = models.DateTimeField()

    class Meta:
        ordering = ["signs_from", "pk"]

    def __str__(self) -> str:
        return f"Key from {self.signs_from}"


class RegistrationLink(OneTimeSecret):
    """A link with which one platform can register itself."""

    def __str__(self) -> str:
        return "Registration link"


class Platform(models.Model):
    name = models.CharField(max_length=120)
    issuer = models.CharField(max_length=LONGEST_ID)
    client_id = models.CharField(max_length=LONGEST_ID)
    login_url = models.CharField(max_length=LONGEST_URL)
    token_url = models.CharField(max_length=LONGEST_URL)
    keys_url = models.CharField(max_length=LONGEST_URL)
    # Whom a request for an access token is addressed to, if that is not `token_url`.
    audience = models.CharField(max_length=LONGEST_URL, blank=True)
    deployments = models.JSONField(default=list, blank=True)
    # Those of signed launches that were refused, which the owner can allow.
    unknown_deployments = models.JSONField(default=list, blank=True)
    is_active = models.BooleanField(default=True)
    keys = models.JSONField(default=list, blank=True)
    keys_asked_at = models.DateTimeField(null=True, blank=True)
    # It was busy or did not answer, so no grade is sent to it before this.
    rests_until = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["name", "pk"]
        constraints = [models.UniqueConstraint(fields=["issuer", "client_id"], name="one_platform")]

    def __str__(self) -> str:
        return self.name


class Finding(models.Model):
    """How the latest exchange of one kind with a platform went."""

    class About(models.TextChoices):
        KEYS = "keys", "Reading the platform's keys"
        TOKEN = "token", "Getting an access token"
        LAUNCH = "launch", "Opening a link"
        ROSTER = "roster", "Reading a roster"
        GRADES = "grades", "Sending grades"

    platform = models.ForeignKey(Platform, models.CASCADE, related_name="findings")
    about = models.CharField(max_length=20, choices=About)
    # Empty if it worked.
    problem = models.TextField(blank=True)
    made_at = models.DateTimeField(auto_now=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["platform", "about"], name="one_finding")]

    def __str__(self) -> str:
        return f"{self.get_about_display()}: {self.problem or 'works'}"


class Launch(models.Model):
    """A launch that was accepted. Its id comes from its nonce, so it cannot be accepted twice."""

    id = models.CharField(primary_key=True, max_length=64)
    platform = models.ForeignKey(Platform, models.CASCADE, related_name="+")
    claims = models.JSONField()
    # The hash of the cookie that only the browser which began it has.
    browser_hash = models.CharField(max_length=64)
    # If it began in a frame, that frame asks for its reply under this name.
    frame = models.CharField(max_length=64, blank=True, db_index=True)
    # What an instructor picked, signed for the platform.
    reply = models.TextField(blank=True)
    made_at = models.DateTimeField(auto_now_add=True)
    user = models.ForeignKey(User, models.CASCADE, null=True, blank=True, related_name="+")

    class Meta:
        verbose_name_plural = "launches"

    def __str__(self) -> str:
        return f"Launch from {self.platform}"


class Identity(models.Model):
    """Who someone is on a platform. Like all that has an `owner`, it follows a merged account."""

    owner = models.ForeignKey(User, models.CASCADE, related_name="identities")
    issuer = models.CharField(max_length=LONGEST_ID)
    subject = models.CharField(max_length=LONGEST_ID)

    class Meta:
        verbose_name_plural = "identities"
        constraints = [models.UniqueConstraint(fields=["issuer", "subject"], name="one_identity")]

    def __str__(self) -> str:
        return f"{self.subject} of {self.issuer}"


class PlatformCourse(models.Model):
    """A course on a platform, which LTI calls a context, and the class that stands for it."""

    platform = models.ForeignKey(Platform, models.CASCADE, related_name="courses")
    deployment_id = models.CharField(max_length=LONGEST_ID)
    context_id = models.CharField(max_length=LONGEST_ID)
    title = models.CharField(max_length=200)
    course = models.ForeignKey(Course, models.CASCADE, related_name="platform_courses")
    roster_url = models.CharField(max_length=LONGEST_URL, blank=True)
    columns_url = models.CharField(max_length=LONGEST_URL, blank=True)
    grade_scopes = models.JSONField(default=list, blank=True)
    roster_asked_at = models.DateTimeField(null=True, blank=True)
    # What the latest reading of its roster came to.
    roster_note = models.TextField(blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["platform", "deployment_id", "context_id"], name="one_platform_course"
            )
        ]

    def __str__(self) -> str:
        return self.title


class Participant(models.Model):
    """Someone who is, or was, in a platform's course."""

    platform_course = models.ForeignKey(PlatformCourse, models.CASCADE, related_name="participants")
    identity = models.ForeignKey(Identity, models.CASCADE, related_name="+")
    has_left = models.BooleanField(default=False)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["platform_course", "identity"], name="one_participant")
        ]

    def __str__(self) -> str:
        return f"{self.identity} in {self.platform_course}"


def new_link_key() -> str:
    return secrets.token_hex(12)


class Link(models.Model):
    """An assignment as a platform's course has it, with the column that its grades go to."""

    platform_course = models.ForeignKey(PlatformCourse, models.CASCADE, related_name="links")
    assignment = models.ForeignKey(Assignment, models.CASCADE, related_name="+")
    # The platform keeps this with the link, and gives it to every copy of the link.
    key = models.CharField(max_length=64, default=new_link_key, db_index=True)
    # The platform's own id for the link, which is not known until someone opens it.
    resource_link_id = models.CharField(max_length=LONGEST_ID, blank=True)
    column_url = models.CharField(max_length=LONGEST_URL, blank=True)
    # The platform has no link to it, so Railtrainer makes the column.
    makes_column = models.BooleanField(default=False)
    compared_at = models.DateTimeField(null=True, blank=True)

    def __str__(self) -> str:
        return f"{self.assignment} in {self.platform_course}"


class Delivery(models.Model):
    """One student's grade for one column: what the platform should have, and whether it has."""

    link = models.ForeignKey(Link, models.CASCADE, related_name="deliveries")
    participant = models.ForeignKey(Participant, models.CASCADE, related_name="+")
    # Empty means that the platform should have no grade.
    score = models.FloatField(null=True, blank=True)
    comment = models.CharField(max_length=200, blank=True)
    # Empty once the platform has taken this grade.
    due_at = models.DateTimeField(null=True, blank=True, db_index=True)
    # The timestamp of the latest try. A platform refuses one that is not later than the last.
    stamped_at = models.DateTimeField(null=True, blank=True)
    failures = models.PositiveIntegerField(default=0)
    problem = models.TextField(blank=True)

    class Meta:
        verbose_name_plural = "deliveries"
        constraints = [models.UniqueConstraint(fields=["link", "participant"], name="one_delivery")]

    def __str__(self) -> str:
        return f"Grade of {self.participant}"
