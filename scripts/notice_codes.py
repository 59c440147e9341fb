"""Rewrite the list of codes that closes docs/notices.md."""

from pathlib import Path

from blast2fe.notices.table import LEVELS, TOPICS, topic_codes

PAGE = Path(__file__).parents[1] / "docs" / "notices.md"
HEADING = "## Codes\n"


def page() -> str:
    lines = [PAGE.read_text(encoding="utf-8").partition(HEADING)[0] + HEADING.rstrip()]
    for topic, title in TOPICS.items():
        lines += ["", f"### {title}", "", "| code | level | meaning | cure |", "|---|---|---|---|"]
        for name, code in sorted(topic_codes(topic).items(), key=lambda item: LEVELS.index(item[1].level)):
            cells = (f"`{name}`", code.level, code.meaning, code.cure)
            lines.append(f"| {' | '.join(cell.replace('|', '&#124;') for cell in cells)} |")
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
