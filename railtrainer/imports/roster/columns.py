"""The headings that a class list may have."""

PEOPLE = ("Student", "Trainee", "Candidate", "Learner", "Participant", "Apprentice", "Employee")
NAMES = [
    way.format(who)
    for who in (*PEOPLE, *(f"{each}s" for each in PEOPLE))
    for way in (
        "{} name",
        "{} names",
        "{} full name",
        "Name of {}",
        "Name of the {}",
        "Names of {}",
    )
]
NUMBERS = [
    f"{kind} {word}"
    for kind in (
        *("Student", "Roll", "University roll", "Class roll", "Enrollment", "Enrolment", "Enroll"),
        *("Registration", "Register", "Reg", "Regd", "Admission", "Matric", "Matriculation"),
        *("Hall ticket", "Trainee", "Candidate", "Learner", "Employee", "Emp", "Staff"),
    )
    for word in ("ID", "No", "number", "#", "code")
]
COLUMNS = {
    "name": (
        *("Name", "Full name", "Names", "Trainee", "Learner", "Candidate", "Participant", *NAMES),
        *("Nom", "Nombre completo", "नाम", "छात्र का नाम"),
    ),
    "listed_name": ("Student", "Sortable name", "Last name, first name"),
    "given": ("First name", "First", "Given name", "Forename", "Vorname", "Prénom", "Nombre"),
    "family": (
        *("Last name", "Last", "Surname", "Family name"),
        *("Nachname", "Nom de famille", "Apellido(s)", "Apellido"),
    ),
    "login": (
        *("Login", "Username", "User", "SIS Login ID", "Login ID", "Login name"),
        *("Anmeldename", "Benutzername", "Nom d'utilisateur", "Nombre de usuario"),
    ),
    "email": (
        *("Email", "Email address", "Mail", "Email ID", "Mail ID"),
        *(f"{whose} email{word}" for whose in PEOPLE for word in ("", " ID", " address")),
        *("E-Mail-Adresse", "Adresse de courriel", "Courriel", "Dirección de correo", "Correo"),
    ),
    "student_id": (
        *("Student ID", "ID number", "SIS User ID", *NUMBERS, "ID No", "Roll", "SID"),
        *("identifier", "OrgDefinedId", "PRN", "USN", "अनुक्रमांक"),
        *("ID-Nummer", "Matrikelnummer", "Numéro d'identification", "Número de ID"),
    ),
    "id": ("ID",),
    "section": ("Section", "Groups", "Group", "Gruppen", "Sections", "Section name", "Batch"),
    "role": ("Role", "Roles", "Role name", "User role", "Course role"),
}
# A list often has two of these, such as a roll number and an enrolment number.
MAY_REPEAT = ("student_id", "email", "section")
LABELS = {
    "name": "Full name",
    "listed_name": "Family name, given name",
    "given": "Given name",
    "family": "Family name",
    "email": "E-mail address",
    "id": "Learning platform's ID",
}
EXPECTED = "A roster needs a column such as “Name”, “First name”, “Username” or “Email”."
