"""The words by which offices head their columns, in lower case and without spaces.

Each entry is a regular expression that must match a whole heading. Within a role, an earlier
entry is preferred to a later one.
"""

SCHOOL = "(school(site|building)?|sch|schl|campus|camp|building|bldg|site|instn|ulcs)"
ENTITY = "(entity|org|organi[sz]ation|location|institution)"
_DISTRICT = "((school)?(di?stri?ct|system)|dist|lea|agency|division|div|corporation|corp|sau|lss)"
_CODE = "(id|code|cd|number|num|nbr|no|key|identifier|irn|nid|idnumber)"

A_DISTRICT = (
    r"\b(?:district|[cei]?u?sd|unified|county|parish|corporation|division"
    r"|(?:public|city|county|parish|community|area) schools)(?:\W+(?:no\W*)?\d+\w?)?\W*$"
)
"""How the name of a district ends. Unlike the rest, this is sought in a cell as it stands."""

A_SCHOOL = (
    r"\b(?:school|sch|elementary|elem|primary|middle|high|academy|charter|prep|institute|online"
    r"|virtual|cyber|[emh]s|[js]hs)\b"
)
"""A word that a school's name has, sought in the same way."""

FEDERAL_ID = (
    "ncessch(id|num)?|nces(school)?(id|code|number)|schoolid(12digit)?ncesassigned|schoolncesid"
)
CALIFORNIA_ID = "cds(code)?|countydistrictschoolcode"
TRACT_ID = (
    r"geoid(fq)?\d{0,2}|(census)?tract(id|code|fips|geoid|number|no|num|ce)?\d{0,2}|trtid\d\d|trtfips"
    r"|fips(code)?|geocode|geography|gisjoin(matchcode)?|tracta"
)

NAMED = {
    "id": (
        FEDERAL_ID,
        CALIFORNIA_ID,
        r"geoid(fq)?\d{0,2}|(census)?tract(fips|geoid)|trtid\d\d|trtfips|gisjoin(matchcode)?",
        "dbn|rcdts|beds(code)?|statelocationid|combokey|unitid",
        f"(state|local)?{SCHOOL}{_CODE}|stschid|seasch|schno|[sb]code|idschool|codistsch"
        r"|fed(eral)?tract(id|code|number|no|num)?",
        f"(?!.*(district|dstrct|system|year|level|type|zip|phone|county|grade)).*{SCHOOL}.*(id|code)",
        f"(state)?{ENTITY}{_CODE}",
        r"(census)?tract(id|code|number|no|num|ce|a)?\d{0,2}",
        "id|irn|identifier|code|fips(code)?|geocode",
        "featureid",
    ),
    "name": (
        f"{SCHOOL}(name|nm)|schnam|[sb]name|nameofschool|schoolnames",
        r"names?|geographicareaname|education(al)?units?|tractname|namelsad\d{0,2}|name[012]0",
        "schools?|campus|(school)?(building|site)|institution|organi[sz]ation|entity|unit"
        "|schl?|bldg|geography|neighborhood|geodisplaylabel",
        f"{ENTITY}(name|nm)",
    ),
    "year": (
        "(school|sch|academic|acad|census|survey|surv|data|report|reporting)(years?|yr)|years?|yr",
        "fall(year)?|autumn|(year)?(start|begin)(ing|ning)?(year)?|schoolyear(start|code|id)"
        "|(longschool|enrollment|count|collection|membership)year|yearcode|time(frame|period)",
        "sy|ay|fy|fiscalyear|(school)?yearend(ing|ed)?|(end|ending|spring)year|spring",
        "(count|census|snapshot|asof)?date|period|term",
    ),
    "district": (f"{_DISTRICT}(name|nm)|leanm|dname", _DISTRICT),
    "district_id": (
        f"(state|nces)?{_DISTRICT}{_CODE}|agencyidncesassigned|aun|stleaid|countydistrictcode"
        "|dcode",
    ),
    "county": ("(county|cnty)(name|nm)|coname|nmcnty", "county|parish|borough"),
    "county_id": (rf"(county|cnty)({_CODE}|fips|fp\d{{0,2}}|a)|conum|cnty",),
    "metro": ("metro(politan)?(area)?(name)?|(cbsa|msa)(name|title)", "(cbsa|msa)(code)?"),
    "state": (
        "state(name|abbr|abbreviation|location)?|st|stabbr|stabr|lstate|stusab|stusps",
        r"state(fips|code|fp\d{0,2}|a)|fipst",
    ),
    "level": ("(school)?level(code)?|soc", "schooltype|gradespan|gradeband"),
    "grades_offered": ("(gs|grades)offered", "(gs|grades)served"),
    "charter": ("(is)?charter(school)?(status|flag|yn|text|indicator)?|chartr",),
    "sector": ("sector",),
    "focus": ("focus|theme",),
    "network": ("network|operator",),
    "opened": ("opened|open(ing)?date|(date|year)opened",),
    "closed": ("closed|clos(ed?|ing)date|(date|year)closed",),
    "elementary_school": ("elementaryschool",),
    "middle_school": ("middleschool",),
    "high_school": ("highschool",),
    "lowest_grade": ("low(est)?grade(offered)?|gslo",),
    "highest_grade": ("high(est)?grade(offered)?|gshi",),
    "lat": (r"lat(itude|cod)?|intptlat\d{0,2}|(school|centroid)lat(itude)?", "y"),
    "lon": (r"lon(g|gitude|cod)?|lng|intptlon\d{0,2}|(school|centroid)lon(gitude)?", "x"),
    "group": (
        "(student|federal)?(race|racial|ethnic|ethnicity|raceethnic(ity)?|raceorethnicity"
        "|raceandethnicity|ethnicityrace)(code|group|category|name|desc|description)?",
        "(student|sub|demographic|reporting)?(group|category)(name|code)?|demographic",
    ),
    "gender": ("(student)?(gender|sex)(code)?",),
    "grade": ("(student)?grade(level)?(code|name)?",),
    "aggregation": (
        "(aggregate|aggregation|agg|agency|organization|org|entity|report|reporting|data|summary)"
        "(level|type)|type|totalindicator|detail(level|lvl)(desc)?",
    ),
    "students_per_teacher": ("(pupil|student)s?(per|to)?teachers?(ratio)?",),
    "teachers": ("teachers?per(pupil|student)|teacher(pupil|student)ratio",),
    "income": ("(median|med|mean|average|avg)?(household|hh|family)?income",),
    "capacity": (
        "(school|building|bldg|design|program|enrollment|student|seat|total|ideal)?capacity(seats)?|seats",
    ),
    "tuition": ("tuition",),
    "score": ("(test)?score|achievement|proficiency",),
    "count": ("value|estimate",),
    "total": ("everyone|summary(est|value)",),
}
"""Headings that are matched as they stand."""

_TEXAS = "[cd]pet"
_BLACK = "(black(aa)?|blk|african(american|amer|am)?|afam|afr(am|amer))"
_HISPANIC = "(hispanic|hisp|hsp|latin[oaxe]s?(a|x|ax)?)"
_NATIVE = "(american|amer|am)(indian|ind)|(native|nat)(american|amer|am)|indian|indigenous"
_ALASKAN = "((alaskan?|ak)(native|nat)?|nativealaskan?)"
_PACIFIC = "(other)?pac(ific)?(islanders?|isles?|isl|islands?)?"

WITH_ISLANDERS = "with islanders"

COUNTED = {
    ("minority", ""): ("minorit(y|ies)|minrty|nonwhite|notwhite|color|bipoc|poc",),
    ("white", ""): (
        f"whites?|wht|wh7?|(white)?(caucasian|anglo)(white)?|whal|nhwht|nhw|nhwhite|{_TEXAS}whic",
    ),
    ("black", ""): (f"{_BLACK}{{1,2}}s?|bl7?|baa|blal|nhblk|nhblack|{_TEXAS}blac",),
    ("hispanic", ""): (f"{_HISPANIC}{{1,2}}s?(any)?|hi7?|hial|{_TEXAS}hisc",),
    ("asian", ""): (f"asians?(american)?|asn|as7?|asal|nhasian|{_TEXAS}asic",),
    ("asian", WITH_ISLANDERS): (f"asian(american)?(asian)?({_PACIFIC}|pi)(retired)?|a?api",),
    ("other_race", "native"): (
        f"({_NATIVE}){_ALASKAN}?|{_ALASKAN}({_NATIVE})|native|aian|am7?|amal|{_TEXAS}indc",
    ),
    ("other_race", "alaskan"): ("(alaskan?|ak)(native|nat)s?|nativealaskan?",),
    ("other_race", "islander"): (
        f"(native|nat)?hawaiian(native|nat)?({_PACIFIC})?|(hi)?{_PACIFIC}|nho?pi|hp|hpal|pi7",
        f"{_TEXAS}pcic",
    ),
    ("other_race", "part hawaiian"): ("parthawaiian",),
    ("other_race", "filipino"): ("filipino",),
    ("other_race", "several"): (
        "(two|2)(more|plus)?|(multi|mulit|multiple|mixed|bi)(racial)?(categoriesnotrepresented)?"
        f"|multiracial|multirace|multiethnic|twoormore(races)?|tr|mu7|mnhl|tral|{_TEXAS}twoc",
    ),
    ("other_race", "mena"): ("middleeastern(northafrican)?|mena",),
    ("other_race", "other"): ("(some)?others?",),
    ("other_race", "unknown"): (
        "unknown|unspecified|unreported|unclassified|missing|declined?(tostate)?"
        "|noresponse|not(available|reported|specified|provided)",
    ),
    ("total", ""): (f"members?|size|totpop|{_TEXAS}allc",),
    ("race_total", ""): ("toteth",),
    ("low_income", ""): (
        "lowincome|(socio|cep)?ec(on?)?(omic|omically)?dis(adv|advantaged?)?|(in|below)?poverty",
    ),
    ("lunch", ""): (
        "(freereduced(price)?|subsidi[sz]ed)?(lunch|meals?)(eligible|eligibility)?"
        "|freereduced(price)?|(frl|frpl|frpm|farms?|frlunch)(eligible)?|totfrl",
    ),
    ("lunch", "free"): ("free(lunch|meals?)(eligible)?|frelch",),
    ("lunch", "reduced"): ("reduced(price)?(lunch|meals?)(eligible)?|redlch",),
    ("english_learners", ""): (
        "(english(language)?|multilingual)learners?|ells?|els?|lep|limitedenglish(proficient)?",
    ),
    ("teachers", ""): ("(fulltimeequivalent)?(fte)?(classroom)?teachers?(fte)?|fte",),
    ("bachelors", ""): ("(teachers?)?bachelors?(degree)?",),
    ("masters", ""): ("(teachers?)?masters?(degree)?(plus|higher|above)?",),
    ("minority_teachers", ""): ("(minority|nonwhite)teachers",),
    ("computers", ""): ("computers",),
    ("online_computers", ""): ("(online|internet)computers",),
    ("language_staff", ""): ("languagestaff",),
    ("traditional_calendar", ""): ("traditionalcalendar",),
    ("experience", ""): (
        "(mean|average|avg)?(teachers?)?(years|yrs)?(teaching)?experience(years)?"
        "|(mean|average|avg)(years|yrs)teach(ing)?",
    ),
    ("children", ""): ("(schoolage)?children|ages?5(to)?17|schoolage",),
    ("households", ""): ("households",),
    ("owners", ""): ("(home)?owners|owneroccupied",),
    ("grades_pk_k", ""): ("gradespkk|prekindergartenkindergarten",),
    ("grades_1_8", ""): ("grades18",),
    ("grades_6_8", ""): ("grades68",),
    ("grades_9_12", ""): ("grades912",),
}
"""Headings that are matched once the words below are set aside. The parts of a role add up."""

_EVERYONE = (
    "total tot all overall students student pupils enrollment enrolment enrolled enroll enr "
    "membership headcount population pop persons people residents"
)
EVERYONE = frozenset(_EVERYONE.split())
"""Words that by themselves mean the total, and beside a group's name mean nothing."""

OF_RACE = frozenset({"race", "races", "ethnicity", "ethnic", "ethnicities", "eth", "groups"})
_FILLERS = (
    "of the or and with alone only origin fall school sch row grand est estimate s retired e "
    "active actively official single"
)
FILLERS = frozenset(_FILLERS.split())
UNITS = {
    **dict.fromkeys(("count", "cnt", "number", "num", "no", "n"), "count"),
    **dict.fromkeys(("percent", "percentage", "pct", "perc", "per", "pc", "p"), "percent"),
    **dict.fromkeys(("share", "proportion", "prop", "fraction", "frac", "rate"), "percent"),
}
GENDERS = {
    **dict.fromkeys(("male", "males", "m", "boys", "men"), "male"),
    **dict.fromkeys(("female", "females", "fem", "f", "girls", "women"), "female"),
    **dict.fromkeys(("nonbinary", "x"), "other"),
}

RACE_CODES = {
    "white": "w wh wht whi wnh",
    "black": "b bl blk bla aa af bnh",
    "hispanic": "h hi hs his hsp hl",
    "asian": "a as asn asi",
    "asian pacific islander": "api",
    "american indian": "i ai am na ind ami aia",
    "pacific islander": "p pi hp hw nh pac hpi",
    "multiracial": "m mr mu mul tr mt",
}
"""Letters that stand for a race only where several head columns of one pattern."""
