"""What only the installation's owner, or the command line, may do to an account."""

from django.db import transaction

from railtrainer.accounts.invitations import VALID_FOR
from railtrainer.accounts.models import Invitation, Slip, User
from railtrainer.accounts.slips import replace_passwords
from railtrainer.runs.journal import revoke_sockets
from railtrainer.teaching.people import end_what_they_issued


@transaction.atomic
def set_active(*, user: User, is_active: bool) -> None:
    """An account that is stopped keeps its results. The links and slips that it issued end."""
    user.is_active = is_active
    for each in (user, *user.stand_ins.all()):
        User.objects.filter(pk=each.pk).update(is_active=is_active)
        revoke_sockets(user_id=each.pk)
    if not is_active:
        end_what_they_issued(user=user)


@transaction.atomic
def set_owner(*, user: User, is_owner: bool) -> None:
    User.objects.filter(pk=user.pk).update(is_owner=is_owner)
    if not is_owner:
        Invitation.objects.filter(issued_by=user).delete()
        Slip.objects.filter(issued_by=user).delete()


@transaction.atomic
def reset_password(*, user: User, by: User) -> str:
    """The old password stops working. Gives the code with which a new one is chosen."""
    (code,) = replace_passwords(users=[user], by=by, valid_for=VALID_FOR)
    revoke_sockets(user_id=user.pk)
    return code
