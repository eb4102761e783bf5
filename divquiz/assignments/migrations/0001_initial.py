import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
        ('classes', '0001_initial'),
        ('practice', '0001_initial'),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name='Assignment',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('title', models.CharField(max_length=100, verbose_name='title')),
                ('stored_sections', models.JSONField(db_column='sections', default=list)),
                ('created_at', models.DateTimeField()),
                ('seed', models.CharField(help_text='Every problem is drawn from it.', max_length=40)),
                ('whole_class', models.BooleanField(default=True)),
                ('remedies', models.CharField(blank=True, help_text='The mistake it is meant for.', max_length=30)),
                ('is_test', models.BooleanField(default=False)),
                ('same_numbers', models.BooleanField(default=False)),
                ('rule_card', models.CharField(choices=[('shown', 'Shown'), ('folded', 'One click away'), ('hidden', 'Hidden')], default='shown', max_length=10)),
                ('insist_on_weight', models.BooleanField(default=False)),
                ('retakes', models.PositiveSmallIntegerField(default=0)),
                ('minutes', models.PositiveSmallIntegerField(blank=True, help_text='A time limit.', null=True)),
                ('late_percent', models.PositiveSmallIntegerField(default=50)),
                ('opens_at', models.DateTimeField(blank=True, null=True)),
                ('due_at', models.DateTimeField(blank=True, null=True)),
                ('closes_at', models.DateTimeField(blank=True, null=True)),
                ('release_at', models.DateTimeField(blank=True, null=True)),
                ('unassigned_at', models.DateTimeField(blank=True, null=True)),
                ('by', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('chosen', models.ManyToManyField(blank=True, related_name='assignments_chosen_for', to=settings.AUTH_USER_MODEL)),
                ('school_class', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='assignments', to='classes.schoolclass')),
            ],
            options={
                'ordering': ['created_at', 'pk'],
            },
        ),
        migrations.CreateModel(
            name='Attempt',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('number', models.PositiveSmallIntegerField(help_text='From 1.')),
                ('handed_in_at', models.DateTimeField(blank=True, null=True)),
                ('assignment', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='attempts', to='assignments.assignment')),
                ('run', models.OneToOneField(on_delete=django.db.models.deletion.CASCADE, related_name='attempt', to='practice.run')),
                ('student', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='attempts', to=settings.AUTH_USER_MODEL)),
            ],
        ),
        migrations.CreateModel(
            name='Correction',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('action', models.CharField(choices=[('override', 'Score set'), ('excuse', 'Excused'), ('clear', 'Back to the marked score'), ('drop', 'Problem dropped'), ('restore', 'Problem counted again'), ('remark', 'Answers marked again')], max_length=10)),
                ('position', models.PositiveSmallIntegerField(blank=True, null=True)),
                ('percent', models.PositiveSmallIntegerField(blank=True, null=True)),
                ('comment', models.TextField(blank=True)),
                ('created_at', models.DateTimeField()),
                ('assignment', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='corrections', to='assignments.assignment')),
                ('by', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('student', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.CASCADE, related_name='corrections', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'ordering': ['pk'],
            },
        ),
        migrations.CreateModel(
            name='Extension',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('due_at', models.DateTimeField(blank=True, null=True)),
                ('closes_at', models.DateTimeField(blank=True, null=True)),
                ('extra_minutes', models.PositiveSmallIntegerField(default=0)),
                ('assignment', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='extensions', to='assignments.assignment')),
                ('student', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='extensions', to=settings.AUTH_USER_MODEL)),
            ],
        ),
        migrations.CreateModel(
            name='ProblemSet',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('title', models.CharField(max_length=100, verbose_name='title')),
                ('stored_sections', models.JSONField(db_column='sections', default=list)),
                ('created_at', models.DateTimeField()),
                ('owner', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='problem_sets', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.AddConstraint(
            model_name='assignment',
            constraint=models.UniqueConstraint(fields=('school_class', 'seed'), name='given_once_to_a_class'),
        ),
        migrations.AddConstraint(
            model_name='assignment',
            constraint=models.CheckConstraint(condition=models.Q(('late_percent__lte', 100)), name='late_is_a_share'),
        ),
        migrations.AddConstraint(
            model_name='assignment',
            constraint=models.CheckConstraint(condition=models.Q(('opens_at__lt', models.F('due_at')), ('opens_at__lt', models.F('closes_at')), ('due_at__lte', models.F('closes_at'))), name='dates_are_in_order'),
        ),
        migrations.AddConstraint(
            model_name='attempt',
            constraint=models.UniqueConstraint(fields=('assignment', 'student', 'number'), name='one_attempt_with_a_number'),
        ),
        migrations.AddConstraint(
            model_name='correction',
            constraint=models.CheckConstraint(condition=models.Q(models.Q(('action__in', ('override', 'excuse', 'clear')), ('position', None), ('student__isnull', False)), models.Q(('action__in', ('drop', 'restore')), ('position__isnull', False), ('student', None)), models.Q(('action', 'remark'), ('position', None), ('student', None)), _connector='OR'), name='a_correction_names_its_subject'),
        ),
        migrations.AddConstraint(
            model_name='correction',
            constraint=models.CheckConstraint(condition=models.Q(models.Q(('action', 'override'), ('percent__isnull', False), ('percent__lte', 100)), models.Q(models.Q(('action', 'override'), _negated=True), ('percent', None)), _connector='OR'), name='only_an_override_has_a_score'),
        ),
        migrations.AddConstraint(
            model_name='extension',
            constraint=models.UniqueConstraint(fields=('assignment', 'student'), name='one_extension_each'),
        ),
    ]
