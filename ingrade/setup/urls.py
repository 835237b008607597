from django.urls import path

from ingrade.setup.views import organisations, people, profile

app_name = "setup"
urlpatterns = [
    path("welcome/<str:key>/", people.welcome, name="welcome"),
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
]
