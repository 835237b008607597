from django.urls import path

from ingrade.setup.views import links, metrics, organisations, people, profile, service

app_name = "setup"
urlpatterns = [
    path("welcome/<str:key>/", people.welcome, name="welcome"),
    path("join/<str:key>/", links.join, name="join"),
    path("password/", links.forgotten, name="forgotten"),
    path("password/<int:pk>/<str:key>/", links.reset_password, name="reset_password"),
    path("profile/address/", profile.address, name="address"),
    path("profile/", profile.profile, name="profile"),
    path("profile/tokens/<int:pk>/revoke/", profile.revoke, name="revoke_token"),
    path("setup/", organisations.index, name="index"),
    path("setup/agencies/new/", organisations.organisation, {"kind": "agency"}, "new_agency"),
    path("setup/companies/new/", organisations.organisation, {"kind": "company"}, "new_company"),
    path("setup/organisations/<int:pk>/", organisations.organisation, name="organisation"),
    path("setup/plants/new/", organisations.plant, name="new_plant"),
    path("setup/plants/<int:pk>/", organisations.plant, name="plant"),
    path("setup/users/new/", people.new_user, name="new_user"),
    path("setup/users/<int:pk>/", people.change_user, name="user"),
    path("setup/users/<int:pk>/roles/new/", people.grant_role, name="grant_role"),
    path("setup/roles/<int:pk>/remove/", people.remove_role, name="remove_role"),
    path("setup/users/<int:pk>/password/", links.issue_password_link, name="password_link"),
    path("setup/users/<int:pk>/device/", people.reset_device, name="reset_device"),
    path("setup/invitations/new/", links.invite, name="invite"),
    path("setup/invitations/<int:pk>/", links.change_invitation, name="invitation"),
    path("setup/tokens/<int:pk>/revoke/", people.revoke_token, name="revoke_users_token"),
    path("setup/service/", service.index, name="service"),
    path("setup/jobs/<int:pk>/retry/", service.retry_job, name="retry_job"),
    path("setup/mail/retry/", service.retry_mail, name="retry_mail"),
    path("setup/mail/<int:pk>/retry/", service.retry_mail, name="retry_mail"),
    path("setup/mail/test/", service.test_mail, name="test_mail"),
    path("metrics", metrics.metrics, name="metrics"),
]
