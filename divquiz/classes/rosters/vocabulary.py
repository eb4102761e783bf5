"""The words that rosters use, in many languages. Case, accents and spacing do not matter."""

from divquiz.classes.rosters.cells import fold


def _spelt(text: str) -> list[str]:
    return [word.strip().casefold() for word in text.split(",")]


def _words(text: str) -> list[str]:
    return [fold(word) for word in _spelt(text)]


# Where a file has two headings for one thing, the earlier in its list wins.
HEADINGS = {
    "first": _spelt("""
        first name, first names, given name, given names, forename, forenames, first, fname,
        christian name, preferred name, prénom, prénoms, vorname, vornamen, rufname, nombres,
        nombre de pila, primer nombre, primeiro nome, nome próprio, voornaam, roepnaam, förnamn,
        fornavn, etunimi, eesnimi, imię, imiona, křestní jméno, keresztnév, utónév, prenume, adı,
        nama depan, tên, vardas, vārds, όνομα, имя, ім'я, име, שם פרטי, الاسم الأول, पहला नाम,
        प्रथम नाम, 名, 名字"""),
    "last": _spelt("""
        last name, last names, family name, surname, surnames, last, lname, second name,
        nom de famille, nachname, familienname, zuname, apellidos, apellido, primer apellido,
        apellido paterno, apellido 1, cognoms, cognome, sobrenome, apelido, último nome,
        achternaam, efternamn, etternavn, efternavn, sukunimi, perekonnanimi, nazwisko, příjmení,
        priezvisko, prezime, priimek, vezetéknév, nume de familie, soyad, soyadı, nama belakang,
        họ, họ đệm, pavardė, uzvārds, επώνυμο, επίθετο, фамилия, прізвище, презиме, שם משפחה,
        اسم العائلة, الاسم الأخير, نام خانوادگی, उपनाम, अंतिम नाम, นามสกุล, 姓, 姓氏, 苗字, 성"""),
    "second_last": _spelt("segundo apellido, apellido materno, apellido 2"),
    "particle": _spelt("tussenvoegsel, voorvoegsel"),
    # The whole name, unless a column beside it holds one part: "Vorname, Name", "Name, Surname".
    "name": _spelt("""
        full name, name, names, display name, last first, last name first name,
        first name last name, first and last name, name and surname, surname forename, nom,
        nom complet, nom et prénom, nom prénom, prénom nom, name vorname, vollständiger name,
        nombre, nombre completo, nombre y apellidos, apellidos y nombre, apellidos y nombres,
        apellidos nombre, nome, nome completo, nome e cognome, cognome e nome, naam, namn, navn,
        nimi, imię i nazwisko, nazwisko i imię, jméno, meno, ime, név, nume, ad, ad soyad,
        adı soyadı, isim, nama, họ và tên, họ tên, ονοματεπώνυμο, фио, піб, фамилия имя, שם,
        שם מלא, الاسم, اسم الطالب, الاسم الكامل, نام, नाम, ชื่อ, 姓名, 氏名, 名前, 이름, 성명,
        student, students, pupil, pupils, learner, learners, child, children, élève, élèves,
        schüler, schülerin, alumno, alumna, alumnos, estudiante, aluno, alunno, studente,
        leerling, elev, uczeń, ученик"""),
    "email": _spelt("""
        email, email address, school email, mail, email id, adresse de courriel, courriel,
        adresse email, adresse mail, email adresse, correo, correo electrónico,
        dirección de correo, dirección de correo electrónico, endereço de email, indirizzo email,
        emailadres, e-post, e-postadress, e-postadresse, sähköposti, sähköpostiosoite,
        adres email, e-posta, e-posta adresi, электронная почта, адрес электронной почты, почта,
        эл почта, електронна пошта, דואל, البريد الإلكتروني, ईमेल, อีเมล, メール, メールアドレス,
        邮箱, 电子邮件, 电子邮箱, 電子郵件, 이메일"""),
    "student_id": _spelt("""
        student id, SIS user id, SIS id, student number, student no, pupil id, pupil number,
        id number, identifier, admission number, admission no, UPN, numéro d'identification,
        numéro d'étudiant, matricule, ID-Nummer, matrikelnummer, schülernummer, número de id,
        matrícula, número de identificação, matricola, codice identificativo, leerlingnummer,
        öğrenci no, индивидуальный номер, 学号, 學號, 学籍番号, 학번, id"""),
    "username": _spelt("""
        username, SIS login id, login, login id, login name, user, nom d'utilisateur,
        identifiant, benutzername, anmeldename, nombre de usuario, usuario, nome de usuário,
        nome utente, gebruikersnaam, användarnamn, kullanıcı adı, логин, имя пользователя,
        ユーザー名, ユーザ名, 用户名"""),
    "section": _spelt("section, groups, group, class, groupes, gruppen, grupos, klasse, classe"),
    "role": _spelt("role, roles, rolle, rollen, rol, ruolo, роль"),
    "status": _spelt("status, enrolment status, enrollment status, statut, estado, статус"),
    "enabled": _spelt("enabled user, enabled, active"),
}
# "Student first name" is "first name"; "Parent first name" is not.
OWNERS = _words("student's, student, pupil's, pupil, child's, child, learner, legal")
OWNERS_AFTER = _words("de l'élève, del alumno, del estudiante, do aluno, des schülers, ученика")
CANVAS_HEADINGS = _words("SIS login id, SIS user id")

STUDENT_ROLES = _words("""
    student, pupil, learner, étudiant, élève, schüler, teilnehmer, estudiante, alumn, alun,
    estudante, leerling, elev, uczeń, студент, ученик, 学生, 生徒""")
INACTIVE = _words("""
    inactive, not active, to be deleted, deleted, dropped, drop, d, withdrawn, suspended, left,
    disabled, archived, graduated, transferred, removed, expired, unenrolled, pending, false, no,
    0, inactif, inaktiv, inactivo, inativo, baja""")
NOT_STUDENTS = _words("""
    points possible, manual posting, muted, date, points, student test, test student, total,
    totals, sum, count, average, class average, mean, summe, gesamt, totale, moyenne, итого""")
TITLE_WORDS = _words("""
    class, classes, list, roster, register, students, pupils, period, grade, year, term, teacher,
    report, export, exported, generated, printed, total, klasse, klassenliste, liste, classe,
    lista, clase, curso, turma, список, класс""")
