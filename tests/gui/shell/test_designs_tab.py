def test_only_designs_for_one_problem_are_ranked(user):
    user.go_to("rim-disc")
    for edit in ({}, {"power": "1 W"}, {"power": "5000 mW", "fraction": "4%"}):
        user.fill(**edit)
        user.use("keep")
    user.window.show_tab("designs")
    designs = user.window.tabs.currentWidget().widget()
    column = designs.rows.headings.index("Against the coolest")
    ranks = {designs.rows.index(row, 0).data(): designs.rows.index(row, column).data() for row in range(3)}
    # The disc with a fifth of the heat is far the coolest, and that says nothing of its shape.
    assert (ranks["Rim disc 1"], ranks["Rim disc 2"], ranks["Rim disc 3"][0]) == ("coolest", "the only one", "+")
