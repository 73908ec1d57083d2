from pages.ui.navigation import navigation

navigation().run()
