"""What a report says in the user's own words, and the standard that it is worded for."""

from xl_actuarial.declaring.kinds.single_values import Date, Flag, Text, Word
from xl_actuarial.portfolios.extracts.fields import Field, own_parameter

LONGEST_TEXT = 2000  # A row of a sheet cannot be made tall enough for more.
STANDARDS = Word(
    {
        "PSAK 219": "PSAK 219, PSAK 24, IAS 19",
        "SAK EP": "SAK EP, SAK entitas privat",
        "SAK EP profit or loss": "SAK EP profit or loss, SAK EP laba rugi",
    }
)
WITHOUT_OCI = "SAK EP profit or loss"
WORDING = {
    "report_number": "Your reference for this report.",
    "report_version": "Such as 2, draft or final.",
    "prepared_by": "Who prepared the report.",
    "actuary": "The name under the signature.",
    "actuary_title": "The signer's title and licence number.",
    "firm": "The firm that issues the report.",
    "plan_description": "The plan in your own words, such as the company rules that it rests on.",
    "plan_risks": "The plan's risks in your own words, in place of the usual ones.",
    "rate_source": "Where the discount rate comes from, and its date.",
    "past_service_reason": "Why there is a past service cost.",
}
_OTHERS = (
    own_parameter("report_date", Date(), "The day on which the report is issued."),
    own_parameter(
        "standard",
        STANDARDS,
        '"PSAK 219" or "SAK EP". "SAK EP profit or loss" puts gains and losses there, not in OCI.',
    ),
    own_parameter("scales_checked", Flag(), '"yes" if you checked the scales against the law.'),
)
# A census's own column of such a name, as "firm", is never taken for one of these.
TEXTS = tuple(
    Field(parameter, on_request=True)
    for parameter in (*(own_parameter(n, Text(), text) for n, text in WORDING.items()), *_OTHERS)
)
