"""`{% bar_chart chart %}` and `{% line_chart chart %}`, each with its table behind it."""

from typing import Any

from django import template

from divquiz.reports.charts import Chart

register = template.Library()


@register.inclusion_tag("reports/_chart.html")
def bar_chart(chart: Chart) -> dict[str, Any]:
    return {"chart": chart, "bars": True}


@register.inclusion_tag("reports/_chart.html")
def line_chart(chart: Chart) -> dict[str, Any]:
    return {"chart": chart, "bars": False}
