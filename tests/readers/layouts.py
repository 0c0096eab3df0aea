"""Made-up counts in the layouts of many offices.

Each holds the same two units in 2018: 400 people of whom 100 are white, and 1,250 of whom 750 are.
"""

# ruff: noqa: E501

SCHOOLS = {
    # Percentages only, under plain headings; the total comes last.
    "percentages_2018-19.csv": """
        Enrollment By Race/Gender Report (School)
        School Name,School Code,African American,Asian,Hispanic,White,Multi-Race,Males,Total
        Ash - Alder,00010505,50.0,5.0,20.0,25.0,0.0,51.2,400
        Ash - Birch,00010510,20.0,4.0,14.0,60.0,2.0,49.1,"1,250"
        State Totals,00000000,9.2,7.0,20.8,59.0,3.8,51.3,"951,631"
        """,
    "by_grade_with_district_rows.csv": """
        SchoolYear,OrganizationLevel,County,DistrictCode,DistrictName,SchoolCode,SchoolName,GradeLevel,All Students,Female,Male,Asian,Black/ African American,Hispanic/ Latino of any race(s),Two or More Races,White,Low-Income,Non-Low Income
        2018-19,State,Multiple,,State Total,,State Total,AllGrades,9000,1,1,1,1,1,1,5000,1,1
        2018-19,District,Ash,14005,Ash,,District Total,AllGrades,1650,1,1,1,1,1,1,850,1,1
        2018-19,School,Ash,14005,Ash,2834,Alder,1st Grade,150,70,80,10,50,50,0,40,90,60
        2018-19,School,Ash,14005,Ash,2834,Alder,2nd Grade,250,120,130,10,90,90,0,60,110,140
        2018-19,School,Ash,14005,Ash,2834,Alder,AllGrades,400,190,210,20,140,140,0,100,200,200
        2018-19,School,Ash,14005,Ash,3216,Birch,9th Grade,1250,600,650,50,200,200,50,750,300,950
        2018-19,School,Ash,14005,Ash,3216,Birch,AllGrades,1250,600,650,50,200,200,50,750,300,950
        """,
    "ccd_sch_052_1819_l_1a_091019.csv": """
        SCHOOL_YEAR,FIPST,ST,SCH_NAME,ST_LEAID,LEAID,ST_SCHID,NCESSCH,SCHID,GRADE,RACE_ETHNICITY,SEX,STUDENT_COUNT,TOTAL_INDICATOR,DMS_FLAG
        2018-2019,01,AL,Alder,AL-1,0100005,AL-1-1,010000500870,0100870,Grade 7,White,Female,60,Category Set A - By Race/Ethnicity; Sex; Grade,Reported
        2018-2019,01,AL,Alder,AL-1,0100005,AL-1-1,010000500870,0100870,Grade 7,White,Male,40,Category Set A - By Race/Ethnicity; Sex; Grade,Reported
        2018-2019,01,AL,Alder,AL-1,0100005,AL-1-1,010000500870,0100870,Grade 7,Asian,Male,300,Category Set A - By Race/Ethnicity; Sex; Grade,Reported
        2018-2019,01,AL,Alder,AL-1,0100005,AL-1-1,010000500870,0100870,Not Specified,Not Specified,Not Specified,,Category Set A - By Race/Ethnicity; Sex; Grade,Not reported
        2018-2019,01,AL,Alder,AL-1,0100005,AL-1-1,010000500870,0100870,Grade 7,No Category Codes,No Category Codes,400,Subtotal 4 - By Grade,Reported
        2018-2019,01,AL,Alder,AL-1,0100005,AL-1-1,010000500870,0100870,No Category Codes,White,Female,60,Derived - Subtotal by Race/Ethnicity and Sex minus Adult Education Count,Derived
        2018-2019,01,AL,Alder,AL-1,0100005,AL-1-1,010000500870,0100870,No Category Codes,White,Male,40,Derived - Subtotal by Race/Ethnicity and Sex minus Adult Education Count,Derived
        2018-2019,01,AL,Alder,AL-1,0100005,AL-1-1,010000500870,0100870,No Category Codes,No Category Codes,No Category Codes,400,Derived - Education Unit Total minus Adult Education Count,Derived
        2018-2019,01,AL,Alder,AL-1,0100005,AL-1-1,010000500870,0100870,No Category Codes,No Category Codes,No Category Codes,417,Education Unit Total,Reported
        2018-2019,01,AL,Birch,AL-1,0100005,AL-1-2,010000500871,0100871,Grade 9,White,Male,750,Category Set A - By Race/Ethnicity; Sex; Grade,Reported
        2018-2019,01,AL,Birch,AL-1,0100005,AL-1-2,010000500871,0100871,No Category Codes,No Category Codes,No Category Codes,1250,Derived - Education Unit Total minus Adult Education Count,Derived
        """,
    "older_ccd.txt": """
        NCESSCH|FIPST|LEAID|SCHNO|LEANM18|SCHNAM18|MEMBER18|G0918|WH09M18|WHITE18|WHALM18|WHALF18|BLACK18|TOTETH18
        010000200277|01|0100002|00277|ASH|ALDER|410|90|11|100|50|50|300|400
        010000200278|01|0100002|00278|ASH|BIRCH|1250|-2|-2|750|400|350|500|1250
        010000200279|01|0100002|00279|ASH|CEDAR|-2|-2|-2|-2|-2|-2|-2|-2
        """,
    "reporting_categories.txt": """
        AcademicYear|AggregateLevel|CountyCode|DistrictCode|SchoolCode|CountyName|DistrictName|SchoolName|Charter|ReportingCategory|TOTAL_ENR|GR_01
        2018-19|T|00||||||ALL|TA|5000|1
        2018-19|D|01|10017||Ash|Ash COE||ALL|RE_W|850|1
        2018-19|S|01|10017|0112607|Ash|Ash COE|Alder|Y|TA|400|1
        2018-19|S|01|10017|0112607|Ash|Ash COE|Alder|Y|RE_W|100|1
        2018-19|S|01|10017|0112607|Ash|Ash COE|Alder|Y|RE_H|*|1
        2018-19|S|01|10017|0112607|Ash|Ash COE|Alder|Y|GN_F|190|1
        2018-19|S|01|10017|0123968|Ash|Ash COE|Birch|N|TA|1250|1
        2018-19|S|01|10017|0123968|Ash|Ash COE|Birch|N|RE_W|750|1
        2018-19|S|01|10017|0123968|Ash|Ash COE|Birch|N|AR_0418|1250|1
        """,
    "subgroups.csv": """
        SCHOOL_YEAR,AGENCY_TYPE,DISTRICT_CODE,SCHOOL_CODE,DISTRICT_NAME,SCHOOL_NAME,GROUP_BY,GROUP_BY_VALUE,STUDENT_COUNT,PERCENT_OF_GROUP
        2018-19,,0000,,[Statewide],[Statewide],All Students,All Students,9000,100
        2018-19,School District,0007,,Ash,[Districtwide],All Students,All Students,400,100
        2018-19,Public school,0007,0020,Ash,Alder,All Students,All Students,400,100
        2018-19,Public school,0007,0020,Ash,Alder,Race/Ethnicity,White,100,25
        2018-19,Public school,0007,0020,Ash,Alder,Race/Ethnicity,Unknown,0,0
        2018-19,Public school,0007,0020,Ash,Alder,Race/Ethnicity,[Data Suppressed],*,*
        2018-19,Public school,0007,0020,Ash,Alder,Gender,Female,200,50
        2018-19,Public school,0007,0020,Ash,Alder,Gender,Unknown,0,0
        2018-19,Public school,0007,0020,Ash,Alder,Gender,[Data Suppressed],*,*
        2018-19,Public school,0014,0020,Elm,Birch,All Students,All Students,1250,100
        2018-19,Public school,0014,0020,Elm,Birch,Race/Ethnicity,White,750,60
        2018-19,Public school,0014,0020,Elm,Birch,Economic Status,Econ Disadv,500,40
        """,
    "race_and_gender_columns.csv": """
        Pupil Membership by School; Fall 2018
        ,,,White,,Black,,Hispanic,,
        District,School Number,School,M,F,M,F,M,F,Total
        Ash,0010,Alder,60,40,100,100,50,50,400
        Ash,9999,Ash Totals,60,40,100,100,50,50,400
        Elm,0010,Birch,400,350,100,100,150,150,1250
        """,
    "years_over_races.csv": """
        ,2017-18,,,2018-19,,
        School,Enrollment,White,Other,Enrollment,White,Other
        Alder,390,110,280,400,100,300
        Birch,--,--,--,1250,750,500
        """,
    "races_over_years.csv": """
        School ID,School,Total,,White,
        ,,2017,2018,2017,2018
        1,Alder,390,400,110,100
        2,Birch,1200,1250,760,750
        """,
    "race_rows_and_year_columns.csv": """
        Campus,Ethnicity,SY17-18,SY18-19
        Alder,White,110,100
        ,Black,280,200
        ,Hispanic,0,100
        ,Total,390,400
        Birch,White,1,750
        ,Black,1,500
        ,Hispanic,1,0
        ,Total,3,1250
        """,
    "gender_in_the_race_column.csv": """
        school_id,year,category,n
        a,2018,White Male,60
        a,2018,White Female,40
        a,2018,Black Male,300
        b,2018,White Male,750
        b,2018,Black Female,500
        """,
    "percent_rows.csv": """
        Building IRN,Building Name,School Year,Enrollment,Student Group,Percent
        000059,Alder,2018-2019,400,"White, Non-Hispanic",25.0%
        000059,Alder,2018-2019,400,"Black, Non-Hispanic",75.0%
        000067,Birch,2018-2019,1250,"White, Non-Hispanic",60.0%
        000067,Birch,2018-2019,1250,"Black, Non-Hispanic",>30%
        """,
    "total_on_every_row.csv": """
        id,year,total,race,sex,count
        a,2018,400,W,M,60
        a,2018,400,W,F,40
        a,2018,400,B,F,300
        b,2018,1250,W,M,750
        b,2018,1250,H,F,500
        """,
    "minority_share_FY19.csv": """
        Site Code;Site Name;Students;Minority %
        11;Alder;400;75,0
        12;Birch;1.250;40,0
        """,
    "hispanic_apart.csv": """
        id,year,enrollment,white,white_non_hispanic,hispanic,white_teachers,total_staff
        a,2018,400,300,100,250,20,40
        b,2018,1250,900,750,200,50,90
        """,
    "last_year_beside_this.csv": """
        id,year,total,white,white 2010,total 2010
        a,2018,400,100,1,2
        b,2018,1250,750,1,2
        """,
    "fiscal_years.csv": """
        Fiscal Year,LEA Name,School Entity ID,School Name,White,Hispanic/Latino,Asian,Total
        2019,Ash,4711,Alder,100,295,*,400
        2019,Ash,4712,Birch,750,500,*,1250
        """,
    "unlabelled_district_rows.csv": """
        year,district_id,district_name,school_id,school_name,total,white
        2018,10,Ash,0,Ash,400,100
        2018,10,Ash,15,Alder,400,100
        2018,20,Elm,0,Elm,1250,750
        2018,20,Elm,25,Total Learning Academy,1250,750
        """,
    "blocks_with_subtotals.csv": """
        Ash Public Schools,,,
        "Official count, October 1, 2018",,,
        Printed 03/04/2021,,,

        School,Total,White #,White %
        Elementary Schools,,,
        Alder,400,100,25%
        Elementary Total,400,100,25%

        School,Total,White #,White %
        High Schools,,,
        Birch,"1,250",750,60%
        Subtotal - High,"1,250",750,60%
        GRAND TOTAL,"1,650",850,52%
        * Counts under ten are hidden, by law, since 2010
        """,
    "grades_in_the_headings_2018.csv": """
        CAMPUS,CAMPNAME,DISTNAME,All Students Count,White Count,White Percent,Grade 9 White Count
        '001902001,ALDER,ASH ISD,400,100,25,3
        '001902002,BIRCH,ASH ISD,1250,750,60,-999
        """,
    "districts_among_schools.csv": """
        ENTITY_CD,ENTITY_NAME,YEAR,NUM_BLACK,PER_BLACK,NUM_HISP,NUM_WHITE,PER_WHITE,NUM_Multi
        010100010000,ASH CITY SD,2018,300,75,0,100,25,0
        010100010014,ALDER,2018,300,75,0,100,25,0
        010200010000,ELM CSD,2018,300,24,150,750,60,50
        010200010001,BIRCH,2018,300,24,150,750,60,50
        """,
    "this_year_with_last_years_total.csv": """
        Attending District Institution ID,District Name,Attending School Institution ID,School,2017-18 Total Enrollment,2018-19 Total Enrollment,2018-19 White,2018-19 % White
        2063,Ash,498,Alder,1,400,100,0.25
        2063,Ash,499,Birch,1,1250,750,0.6
        """,
    "buildings.csv": """
        SchoolYear,DistrictCode,DistrictName,BuildingCode,BuildingName,EntityType,TOTAL_ENROLLMENT,WHITE_ENROLLMENT,GRADE_1_ENROLLMENT
        18 - 19 School Year,01010,Ash,00000,All Buildings,LEA District,1650,850,<10
        18 - 19 School Year,01010,Ash,00034,Alder,LEA School,400,100,<10
        18 - 19 School Year,01010,Ash,00035,Birch,LEA School,1250,750,<10
        """,
    "civil_rights_2018-19.csv": """
        LEA_STATE,LEAID,SCHID,SCH_NAME,COMBOKEY,SCH_ENR_WH_M,SCH_ENR_WH_F,TOT_ENR_M,TOT_ENR_F,SCH_ENR_LEP_M
        AL,0100002,01705,Alder,010000201705,60,40,200,200,-9
        AL,0100002,01706,Birch,010000201706,400,350,600,650,-9
        """,
    "organisations_Fall2018.csv": """
        Org Code,Organization Name,Sch Code,School Name,Grade Level,White Female,White Male,PK-12 Total
        0010,Ash,0187,Alder,9th,40,60,400
        0010,Ash,0187,Alder,ALL GRADE LEVELS,40,60,400
        0010,Ash,0212,Birch,9th,300,200,1000
        0010,Ash,0212,Birch,10th,50,200,250
        """,
    "a_block_for_each_year.csv": """
        School,School,Total,White
        Code,Name,Enrollment,Students
        School year 2017-18,,,
        1,Alder,390,110 (28.2%)
        School year 2018-19,,,
        1,Alder,400,100 (25.0%)
        2,Birch,1250,750 (60.0%)
        """,
    "subtotals_by_network_2018.csv": """
        School ID,School,Total,White
        ,North Side,400,100
        11,Alder,400,100
        ,South Side,1250,750
        12,Birch,1250,750
        """,
    "merged_districts_2018.csv": """
        District,School,Total,White
        Ash,Alder,400,100
        ,Oak,0,0
        Elm,Alder,1250,750
        ,Oak,0,0
        ,District,1250,750
        """,
    # Nebraska, by the headings in almartin82/neschooldata: the sex, then the race, in initials.
    "sex_and_race_initials.csv": """
        DATAYEARS,COUNTY,DISTRICT,SCHOOL,DistrictName,SchoolName,GRADE_CODE,FWNH,MWNH,FBNH,MBNH,FH,MH,FAPI,MAPI,FAIA,MAIA,Ftotal,Mtotal,TOTAL
        20182019,01,0003,001,ASH,ALDER,KN,20,30,50,50,20,20,3,3,2,2,95,105,200
        20182019,01,0003,001,ASH,ALDER,01,20,30,50,50,20,20,3,3,2,2,95,105,200
        20182019,02,0003,001,ELM,BIRCH,09,200,200,50,50,50,50,0,0,0,0,300,300,600
        20182019,02,0003,001,ELM,BIRCH,10,150,200,100,50,50,50,25,25,0,0,325,325,650
        """,
    # Missouri, by the headings that several public analyses of its building file use.
    "prefixed_headings.csv": """
        YEAR,COUNTY_DISTRICT_CODE,DISTRICT_NAME,SCHOOL_CODE,SCHOOL_NAME,ENROLLMENT_GRADES_K_12,LUNCH_COUNT_FREE_REDUCED_PCT,ENROLLMENT_ASIAN,ENROLLMENT_ASIAN_PCT,ENROLLMENT_BLACK,ENROLLMENT_BLACK_PCT,ENROLLMENT_INDIAN,ENROLLMENT_WHITE,ENROLLMENT_WHITE_PCT,ELL_LEP_STUDENTS_ENROLLED_K_12_PCT
        2018,001090,ASH R-I,1050,ALDER,400,60.5,*,*,297,74.3,*,100,25.0,*
        2018,001091,ELM R-II,1050,BIRCH,1250,31.0,50,4.0,450,36.0,*,750,60.0,2.1
        """,
    # Kentucky, by the headings in alspur/kysrc: a district has a shorter code among the schools'.
    "districts_with_short_codes.csv": """
        SCH_YEAR,SCH_CD,DIST_NAME,SCH_NAME,MEMBERSHIP_TOTAL,MEMBERSHIP_WHITE_CNT,MEMBERSHIP_WHITE_PCT,MEMBERSHIP_BLACK_CNT,MEMBERSHIP_BLACK_PCT,MEMBERSHIP_AIAN_CNT,MEMBERSHIP_OTHER_CNT
        20182019,001,Ash County,---District Total---,400,100,25.0,290,72.5,0,10
        20182019,001010,Ash County,Alder,400,100,25.0,290,72.5,0,10
        20182019,005,Elm County,---District Total---,"1,250",750,60.0,480,38.4,5,15
        20182019,005020,Elm County,Birch,"1,250",750,60.0,480,38.4,5,15
        20182019,999,State,---State Total---,"1,650",850,51.5,770,46.7,5,25
        """,
    # Utah, by the headings in almartin82/utschooldata: no codes, and grades beside the races.
    "names_and_grade_totals.csv": """
        School Year,LEA TYPE,LEA Name,School Name,K,Grade_1,Grade_2,Total K-12,Female,Male,American Indian,AfAm/Black,Asian,Hispanic,Multiple Race,Pacific Islander,White,Economically Disadvantaged,English Learner,Student With a Disability,Preschool
        2018-19,District,Ash District,Alder School,100,150,150,400,190,210,N<10,150,20,115,10,N<10,100,200,40,50,30
        2018-19,Charter,Birch Academy,Birch Academy,400,400,450,1250,600,650,10,200,30,200,40,20,750,300,N<10,90,0
        """,
    # Florida, by almartin82/flschooldata: a notice on privacy, and then a row for each grade.
    "notice_and_initials_2018-19.csv": """
        "To protect privacy, data are not reported when a group has fewer than 10 students. They are shown with an asterisk (*)."
        DISTRICT,DISTRICT_NAME,SCHOOL,SCHOOL_NAME,GRADE,W,B,H,A,P,I,M,TOTAL
        01,ASH,0021,ALDER,KG,50,100,47,*,0,0,0,200
        01,ASH,0021,ALDER,01,50,100,30,*,*,0,12,200
        02,ELM,0021,BIRCH,09,745,200,200,30,0,0,25,1200
        02,ELM,0021,BIRCH,PK,*,25,20,0,0,0,0,50
        """,
    "urban.csv": """
        year,ncessch,ncessch_num,leaid,fips,grade,race,sex,enrollment
        2018,060000103278,60000103278,0600001,6,99,1,99,100
        2018,060000103278,60000103278,0600001,6,99,2,99,-3
        2018,060000103278,60000103278,0600001,6,99,99,99,400
        2018,060000103279,60000103279,0600001,6,99,1,99,750
        2018,060000103279,60000103279,0600001,6,99,99,99,1250
        """,
    "elsi.csv": """
        ELSI Export

        National Center for Education Statistics - http://nces.ed.gov/ccd/elsi/

        School Name,State Name [Public School] Latest available year,School ID (12-digit) - NCES Assigned [Public School] Latest available year,Total Students All Grades (Includes AE) [Public School] 2018-19,Total Students All Grades (Excludes AE) [Public School] 2018-19,White - male [Public School] 2018-19,White - female [Public School] 2018-19,Grade 1 Students - White - male [Public School] 2018-19
        ALDER,OHIO,="390000100001",="410",="400",="60",="40",†
        BIRCH,OHIO,="390000100002",="1250",="1250",="400",="350",‡

        Data Source: U.S. Department of Education, "Universe Survey", 2018-19 v.1a.
        † indicates that the data are not applicable.
        """,
}

TRACTS = {
    "ACSDT5Y2018.B03002-Data.csv": """
        GEO_ID,NAME,B03002_001E,B03002_001M,B03002_003E,B03002_003M,B03002_013E
        Geography,Geographic Area Name,Estimate!!Total,Margin of Error!!Total,Estimate!!Total!!Not Hispanic or Latino!!White alone,Margin of Error!!Total!!Not Hispanic or Latino!!White alone,Estimate!!Total!!Hispanic or Latino!!White alone
        0500000US06037,"Los Angeles County, California",1650,*****,850,20,7
        1400000US06037101110,"Census Tract 1011.10, Los Angeles County, California",400,31,100,12,7
        1400000US06037101122,"Census Tract 1011.22, Los Angeles County, California",1250,31,750,12,7
        """,
    "ACSDT5Y2018.B03002-2024-05-01T101500.csv": """
        Label (Grouping),"Census Tract 1011.10, Los Angeles County, California!!Estimate","Census Tract 1011.10, Los Angeles County, California!!Margin of Error","Census Tract 1011.22; Los Angeles County; California!!Estimate"
        Total:,400,±31,"1,250"
        \xa0\xa0\xa0\xa0Not Hispanic or Latino:,300,±12,"1,000"
        \xa0\xa0\xa0\xa0\xa0\xa0\xa0\xa0White alone,100,±12,750
        \xa0\xa0\xa0\xa0Hispanic or Latino:,100,±12,250
        \xa0\xa0\xa0\xa0\xa0\xa0\xa0\xa0White alone,7,±12,7
        """,
    "acs_2014-2018.json": """
        [["B03002_001E","B03002_003E","state","county","tract"],
         ["400","100","06","037","101110"],["1250","750","06","037","101122"]]
        """,
    "DECENNIALSF12018.P9-Data.csv": """
        GEO_ID,NAME,P009001,P009005,P009001ERR
        Geography,Geographic Area Name,Total,Total!!Not Hispanic or Latino!!Population of one race!!White alone,Errata of Total
        1400000US06037101110,One,400(r123),100,
        1500000US060371011101,Part of one,200,50,
        1400000US06037101122,Two,1250,750,
        """,
    "split_codes.csv": """
        STATEFP,COUNTYFP,TRACTCE,year,Total Population,NH White
        6,37,101110,2018,400,100
        6,37,101122,2018,1250,750
        """,
    "plain.csv": """
        id,year,total,white
        6037101110,2018,400,100
        6037101122,2018,1250,750
        """,
    "short_years.csv": """
        TRTID10,POP90,NHWHT90,POP18,NHWHT18
        6037101110,380.5,200.25,400,100
        6037101122,900,800,1250,750
        """,
    "tidycensus_2018.csv": """
        GEOID,NAME,variable,estimate,moe
        06037101110,One,B03002_001,400,31
        06037101110,One,B03002_003,100,12
        06037101122,Two,B03002_001,1250,31
        06037101122,Two,B03002_003,750,12
        """,
}
