from django.urls import path

from divquiz.accounts.views import account, joining, sessions

app_name = "accounts"

urlpatterns = [
    path("login/", sessions.login, name="login"),
    path("logout/", sessions.sign_out, name="logout"),
    path("sign-up/", joining.sign_up, name="sign-up"),
    path("account/", account.account, name="account"),
    # Whatever is under /t/ holds a secret, and is kept out of logs.
    path("t/card/<slug:token>/", sessions.card, name="card"),
    path("t/link/<str:token>/", joining.invitation, name="invitation"),
]
