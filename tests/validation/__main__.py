from tests.validation import PAGE, page

PAGE.write_text(page(), encoding="utf-8", newline="\n")
