"""Made-up files in the layouts of their publishers. Each series has two valid speeds."""

# ruff: noqa: E501

import json
from dataclasses import dataclass, field

KNOT_MS = 1852 / 3600
MILE_AN_HOUR_MS = 0.44704


@dataclass
class Sample:
    format: str
    text: str
    mean_ms: float
    height_m: float | None
    start: str
    others: dict = field(default_factory=dict)  # the mean of each other quantity that is read
    facts: dict = field(default_factory=dict)


def isd_record(time, wind):
    return (
        f"0000601350999992021{time}4+34051-006752FM-15+0084GMME V020{wind}2200019N0099991N9+01501"
    )


def epw_row(year, hour, speed):
    return f"{year},1,1,{hour},0,?9,15.0,5,70,100000{',0' * 10},90,{speed}{',0' * 13}\n"


def place(latitude, longitude, **more):
    return {"latitude": latitude, "longitude": longitude, **more}


NEW_YEAR = "2021-01-01T00:00:00"
UTC = f"{NEW_YEAR}+00:00"
SAMPLES = {
    "NRG SymphoniePRO": Sample(
        "NRG SymphoniePRO",
        "Site Properties\nLatitude:\t31.5\nLongitude:\t-9.7\nTime Zone:\tUTC+01:00\n\n"
        "Sensor History\nChannel:\t1\nHeight:\t60.00\nBearing:\t315.00\nUnits:\tmph\n\nData\n"
        "Timestamp\tCh1_Anem_60.00m_NW_Avg_mph\tCh1_Anem_60.00m_NW_Max_mph\t"
        "Ch13_Vane_58.00m_N_Avg_Deg\tCh13_Vane_58.00m_N_GustDir_Deg\n"
        "2021-01-01 00:00:00\t10\t30\t90\t5\n2021-01-01 00:10:00\t20\t30\t90\t5\n",
        15 * MILE_AN_HOUR_MS,
        60,
        f"{NEW_YEAR}+01:00",
        {"direction": 90},
        place(31.5, -9.7),
    ),
    "NRG Symphonie": Sample(
        "NRG Symphonie",
        "-----Site Information-----\nLatitude\tN 031° 30.000'\nLongitude\tW 009° 45.000'\n"
        "Time offset (hrs)\t-1\n\n-----Sensor Information-----\n"
        "Channel #\t1\nDescription\tNRG #40 Anem\nHeight\t100 ft\nUnits\tm/s\n\n"
        "Channel #\t2\nDescription\tNo Sensor\nHeight\t0\nUnits\t\n\n"
        "Date & Time Stamp\tCH1Avg\tCH1SD\tCH2Avg\tCH2SD\n"
        "1/13/2021 00:00:00\t4\t1\t0\t0\n1/13/2021 00:10:00\t6\t1\t0\t0\n",
        5,
        30.48,
        "2021-01-13T00:00:00-01:00",
        facts=place(31.5, -9.75),
    ),
    "TOA5": Sample(
        "Campbell TOA5",
        '"TOA5","Mast","CR1000","1","Std","CPU:a","2","Ten"\n'
        '"TIMESTAMP","RECORD","WS_WVc(1)","WS_WVc(2)","WS_WVc(3)","WS_TMx","PTemp_C"\n'
        '"TS","RN","meters/second","Deg","Deg","","Deg C"\n"","","WVc","WVc","WVc","TMx","Smp"\n'
        '"2021-01-01 00:10:00",1,4,90,9,"2021-01-01 00:03:00",30\n'
        '"2021-01-01 00:20:00",2,6,90,9,"2021-01-01 00:13:00",30\n'
        '"2021-01-01 00:30:00",3,"NAN",90,9,"2021-01-01 00:23:00",30\n',
        5,
        None,
        NEW_YEAR,
        {"direction": 90},
    ),
    "TOA5 with samples": Sample(
        "Campbell TOA5",
        "TOA5,Mast\nTIMESTAMP,WS_ms,WS_ms_Avg,WSDiag,WS_Hz,P_Avg,BP_kPa\nTS,m/s,m/s,,Hz,uSec,kPa\n,Smp,Avg,Tot,Avg,Avg,Smp\n"
        "2021-01-01 00:10:00,9,4,0,50,2,99\n2021-01-01 00:20:00,9,6,0,60,2,99\n",
        5,
        None,
        NEW_YEAR,
        {"pressure": 990},
    ),
    "Ammonit": Sample(
        "Ammonit",
        "Date/time,Top;wind_speed;Avg,Top;wind_speed;Count,B;air_pressure;Avg,C1;Avg\n"
        "2021-01-01 00:00:00,4,600,990,80\n2021-01-01 00:10:00,6,600,990,120\n\n"
        "[System]\ntimezone=UTC+02:00\nlatitude=31.5\nlongitude=-9.7\n"
        "[Top;wind_speed]\nunit=m/s\nsensor_height=99.5\n[B;air_pressure]\nunit=hPa\n",
        5,
        99.5,
        f"{NEW_YEAR}+02:00",
        {"pressure": 990},
        place(31.5, -9.7),
    ),
    "Windographer": Sample(
        "Windographer",
        "Latitude = S 31.5\nLongitude = W 9.7\nElevation = 1000 ft\nCalm threshold = 0 knots\n\n"
        "Time stamps indicate the end of the time step.\n\n"
        "Date/Time\tSpeed 50 m A\tSpeed 50 m A SD\tSpeed 50 m A TI\n"
        "2021-01-01 00:10\t10\t1\t0.1\n2021-01-01 00:20\t20\t2\t0.1\n2021-01-01 00:30\t9999\t9999\t9\n",
        15 * KNOT_MS,
        50,
        NEW_YEAR,
        facts=place(-31.5, -9.7, elevation_m=304.8),
    ),
    "WindCube": Sample(
        "WindCube",
        "HeaderSize=3\nID System=WLS7\nGPS Location=Lat:31.5N, Long:9.7W\ntimezone=UTC+1\n"
        "Timestamp (end of interval)\tPressure (hPa)\t40m Wind Speed (m/s)\t"
        "40m Wind Speed Dispersion (m/s)\t40m Z-wind (m/s)\n"
        "2021/01/01 00:10\t0.00\t4\t1\t0.1\n2021/01/01 00:20\t0.00\t6\t1\t0.1\n",
        5,
        40,
        f"{NEW_YEAR}+01:00",
        facts=place(31.5, -9.7),
    ),
    "WindCube v1": Sample(
        "WindCube",
        "ID System=WLS7\nGPS Localisation=31°30'00.00\"N 9°45'00.00\"E 27m\nAltitudes(m)=\t40\n"
        "Date\tTm\tVhm1\tdVh1\tAzim1\tum1\tvm1\t\n"
        "02/01/2021 00:10:00\t1\t4\t1\t90\t1\t1\t\n02/01/2021 00:20:00\t1\t6\t1\t90\t1\t1\t\n",
        5,
        40,
        "2021-01-02T00:00:00",
        {"direction": 90},
        place(31.5, 9.75),
    ),
    "ZX": Sample(
        "ZX lidar",
        "Unit: 1,Time sync: UTC +0 hrs\nReference,Time and Date,Timestamp (s),GPS,"
        "Horizontal Wind Speed (m/s) at 99m,Vertical Wind Speed (m/s) at 99m\n"
        "1,02/01/2021 00:00:00,662860800,31.5 -9.7,4,0.1\n2,02/01/2021 00:10:00,662861400,31.5 -9.7,6,0\n"
        "3,02/01/2021 00:20:00,662862000,31.5 -9.7,9998,9998\n",
        5,
        99,
        "2021-01-02T00:00:00+00:00",
        facts=place(31.5, -9.7),
    ),
    "ISD": Sample(
        "NOAA ISD",
        "STATION,DATE,REPORT_TYPE,WND,SLP,MA1\n"
        '1,2021-01-01T00:00:00,FM-15,"090,1,N,0040,1","10200,1","10200,1,09500,1"\n'
        '1,2021-01-01T01:00:00,FM-15,"999,9,V,0060,1","10200,1",\n'
        '1,2021-01-01T02:00:00,FM-15,"999,9,N,0700,3","10200,1",\n'
        '1,2021-01-01T23:59:00,SOD  ,"999,9,9,9999,9","99999,9",\n',
        5,
        None,
        UTC,
        {"direction": 90, "pressure": 950},
        {"rows": 3},
    ),
    "ISD fixed width": Sample(
        "NOAA ISD",
        f"{isd_record('01010000', '0901N00401')}\n{isd_record('01010100', '0901N00601')}\n",
        5,
        None,
        UTC,
        {"direction": 90, "temperature": 15},
        place(34.051, -6.752, elevation_m=84),
    ),
    "ISD-Lite": Sample(
        "NOAA ISD-Lite",
        "2021 01 01 00   150    50 10200    90   100     0 -9999 -9999\n"
        "2021 01 01 01   150    50 10200     0     0     0 -9999 -9999\n"
        "2021 01 01 02 -9999    50 10200 -9999 -9999     0 -9999 -9999\n",
        5,
        None,
        UTC,
        {"direction": 90, "temperature": 15},
    ),
    "GSOD": Sample(
        "NOAA GSOD",
        "STATION,DATE,TEMP,SLP,STP,WDSP,MXSPD,MAX\n1,2021-01-01,59,1020,013.0,10,30,70\n"
        "1,2021-01-02,59,1020,997.0,20,30,70\n1,2021-01-03,9999.9,1020,999.9,999.9,30,70\n",
        15 * KNOT_MS,
        None,
        UTC,
        {"temperature": 15, "pressure": 1005},
    ),
    "GSOD fixed width": Sample(
        "NOAA GSOD",
        "STN--- WBAN   YEARMODA    TEMP       DEWP      SLP        STP       VISIB      WDSP     "
        "MXSPD   GUST    MAX     MIN   PRCP   SNDP   FRSHTT\n"
        + "".join(
            f"601350 99999  2021010{day}    59.0 24    40.0 24  1020.0 24  9999.9  0    6.0  6   "
            f"{day}0.0 24   29.0  999.9    70.0*   50.0   0.00I 999.9  000000\n"
            for day in (1, 2)
        ),
        15 * KNOT_MS,
        None,
        UTC,
        {"temperature": 15},
    ),
    "GSOD with commas": Sample(
        "NOAA GSOD",
        "STN---,WBAN , YEARMODA,   TEMP,  ,   DEWP,  ,  SLP  ,  ,  STP  ,  , VISIB,  ,  WDSP,  , MXSPD,\n"
        + "".join(
            f"601350,99999, 2021010{day},   59.0,24,   40.0,24,1020.0,24,9999.9, 0,   6.0, 6,"
            f"  {day}0.0,24,  29.0, 999.9,   70.0*,  50.0 , 0.00I,999.9, 000000,\n"
            for day in (1, 2)
        ),
        15 * KNOT_MS,
        None,
        UTC,
        {"temperature": 15},
    ),
    "NDBC in knots": Sample(
        "NOAA NDBC",
        "#YY  MM DD hh mm WSPD GST\n#yr  mo dy hr mn kts  kts\n"
        "2021 01 01 00 00 10.0 12.0\n2021 01 01 00 10 20.0 22.0\n",
        15 * KNOT_MS,
        None,
        UTC,
    ),
    "KNMI without its station": Sample(
        "KNMI", "YYYYMMDD,HH,FH,FF\n20210101,1,40,70\n20210101,2,60,70\n", 5, None, UTC
    ),
    "LCD": Sample(
        "NOAA LCD",
        "STATION,DATE,REPORT_TYPE,HourlyWindDirection,HourlyWindSpeed,HourlyStationPressure\n"
        "72530094846,2021-01-01T00:00:00,FM-15,090,10,29.92\n"
        "72530094846,2021-01-01T01:00:00,FM-15,VRB,20s,29.92\n",
        15 * MILE_AN_HOUR_MS,
        None,
        NEW_YEAR,
        {"direction": 90, "pressure": 1013.21},
    ),
    "LCD with its report type twice": Sample(
        "NOAA LCD",
        "STATION,DATE,REPORT_TYPE,HourlyWindSpeed,REPORT_TYPE\n"
        "WBAN:94789,2021-01-01 00:00,FM-15,10,FM-15\nWBAN:94789,2021-01-01 01:00,FM-15,20,FM-15\n",
        15 * MILE_AN_HOUR_MS,
        None,
        NEW_YEAR,
    ),
    "LCD in metric units": Sample(
        "NOAA LCD",
        "STATION,DATE,HourlyStationPressure,HourlyWindSpeed\n"
        "1,2021-01-01 00:00,990,4\n1,2021-01-01 01:00,990,6\n",
        5,
        None,
        NEW_YEAR,
        {"pressure": 990},
    ),
    "ISD abridged": Sample(
        "NOAA ISD",
        "  USAF  WBAN YR--MODAHRMN DIR SPD GUS TEMP    SLP\n"
        "601350 99999 202101010000 090  10 ***   59 1020.0\n"
        "601350 99999 202101010100 990  20  31   59 1020.0\n",
        15 * MILE_AN_HOUR_MS,
        None,
        UTC,
        {"direction": 90, "temperature": 15},
    ),
    "Météo-France hourly": Sample(
        "Météo-France climatology",
        "NUM_POSTE;AAAAMMJJHH;FF;PMER;PSTAT\n1;2021010100;4.0;1020;990\n1;2021010101;6.0;1020;990\n",
        5,
        None,
        NEW_YEAR,
        {"pressure": 990},
    ),
    "Meteostat without gusts": Sample(
        "Meteostat",
        "year,month,day,hour,wspd,wspd_source,pres\n2021,1,1,0,9,isd,1020\n2021,1,1,1,27,isd,1020\n"
        "2021,1,1,2,90,dwd_mosmix,1020\n",
        5,
        None,
        UTC,
    ),
    "TOA5 with WindVector": Sample(
        "Campbell TOA5",
        "TOA5,Mast\nTIMESTAMP,WS_ms_S_WVT,WindDir_DU_WVT,WindDir_SDU_WVT,WS_ms_Avg,rslt_wnd_spd\n"
        "TS,m/s,Deg,Deg,m/s,m/s\n,WVc,WVc,WVc,Avg,Avg\n"
        "2021-01-01 00:10:00,4,90,9,4,3\n2021-01-01 00:20:00,6,90,9,6,3\n",
        5,
        None,
        NEW_YEAR,
        {"direction": 90},
    ),
    "NSRDB at 2 m": Sample(
        "NREL NSRDB",
        "Source,Location ID,Latitude,Longitude,Time Zone,Version\nNSRDB,1,40.5,-108.5,0,v3.2.2\n"
        "Year,Month,Day,Hour,Minute,Wind Speed,Pressure\n2021,1,1,0,0,4,780\n2021,1,1,0,30,6,780\n",
        5,
        2,
        UTC,
        {"pressure": 780},
    ),
    "NASA POWER without its header": Sample(
        "NASA POWER",
        "YEAR,MO,DY,HR,WS50M\n2021,1,1,0,4\n2021,1,1,1,6\n",
        5,
        50,
        NEW_YEAR,
        facts={"modelled": True},
    ),
    "WIND Toolkit of 2014": Sample(
        "NREL WIND Toolkit",
        "SiteID,12\nLongitude,-101.9\nLatitude,35.2\n"
        "Year,Month,Day,Hour,Minute,wind speed at 100m (m/s)\n2021,1,1,0,0,4\n2021,1,1,0,5,6\n",
        5,
        100,
        NEW_YEAR,
        facts=place(35.2, -101.9, modelled=True),
    ),
    "web page": Sample(
        "general table",
        "<html><table><tr><td colspan=3>Mast</td></tr>\n"
        "<tr><th>Date<th>Note<th>Wind&nbsp;speed<br>(km/h)</tr>\n"
        "<tr><td>2021-01-01 00:00</td><td></td><td><b>9</b></td></tr>\n"
        "<tr><td colspan=2>2021-01-01 01:00</td><td>27</td></tr></table></html>\n",
        5,
        None,
        NEW_YEAR,
    ),
    "NDBC": Sample(
        "NOAA NDBC",
        "#YY  MM DD hh mm WDIR WSPD GST   PRES  ATMP\n#yr  mo dy hr mn degT m/s  m/s    hPa  degC\n"
        "2021 01 01 00 20  99 99.0 99.0 1017.3 999.0\n2021 01 01 00 10 999  6.0   MM 1017.3  15.0\n"
        "2021 01 01 00 00  99  4.0  9.0 1017.3  15.0\n",
        5,
        None,
        UTC,
        {"direction": 99, "temperature": 15},
    ),
    "NDBC before 1999": Sample(
        "NOAA NDBC",
        "YY MM DD hh WD   WSPD GST  BAR\n98 01 01 00  90  4.0  8.9 1011\n98 01 01 01  90  6.0  8.9 1011\n",
        5,
        None,
        "1998-01-01T00:00:00+00:00",
        {"direction": 90},
    ),
    "KNMI hourly": Sample(
        "KNMI",
        "# FH = in 0.1 m/s\n# STN,YYYYMMDD,   HH,   DD,   FH,   FF,    T,    P\n\n"
        "  260,20210101,   23,   90,   30,   70,  150,10215\n"
        "  260,20210101,   24,  990,   50,   70,  150,10215\n",
        4,
        None,
        "2021-01-01T22:00:00+00:00",
        {"direction": 90, "temperature": 15},
    ),
    "KNMI daily": Sample(
        "KNMI",
        "# STN      LON(east)   LAT(north)     ALT(m)  NAME\n# 260:  5.180  52.100  1.90  DE BILT\n"
        "# STN,YYYYMMDD,DDVEC,FHVEC,   FG,  FHX\n#\n"
        "  260,20210101,   90,   20,   40,   90\n  260,20210102,   90,   20,   60,   90\n",
        5,
        None,
        UTC,
        {"direction": 90},
        place(52.1, 5.18, step_s=86_400),
    ),
    "rp5 in Russian": Sample(
        "rp5",
        '# Метеостанция, WMO_ID=1\n#\n"Местное время";"T";"Po";"P";"U";"DD";"Ff";"ff10"\n'
        '"02.01.2021 03:00";"15";"700";"760";"50";"Ветер, дующий с востока";"10";"";\n'  # noqa: RUF001
        '"02.01.2021 00:00";"15";"700";"760";"50";"Штиль, безветрие";"0";"";\n',
        5,
        None,
        "2021-01-02T00:00:00",
        {"direction": 90, "temperature": 15, "humidity": 50, "pressure": 933.26},
    ),
    "SYNOP": Sample(
        "Météo-France SYNOP",
        "numer_sta;date;pmer;dd;ff;t;pres;\n07149;20210101000000;102000;90;10;288.15;99000;\n"
        "07149;20210101030000;102000;0;0;mq;99000;\n07149;20210101060000;mq;mq;mq;mq;mq;\n",
        5,
        None,
        UTC,
        {"direction": 90, "temperature": 15, "pressure": 990},
    ),
    "Météo-France daily": Sample(
        "Météo-France climatology",
        "NUM_POSTE;LAT;LON;ALTI;AAAAMMJJ;FFM;FXY\n1;45.1;5.5;900;20210101;4;9\n1;45.1;5.5;900;20210102;6;9\n",
        5,
        None,
        NEW_YEAR,
        facts=place(45.1, 5.5, elevation_m=900),
    ),
    "DWD": Sample(
        "DWD",
        "STATIONS_ID;MESS_DATUM;QN_3;   F;   D;eor\n  433;2021010100;   10;   4.0;  90;eor\n"
        "  433;2021010101;   10;   6.0; 990;eor\n  433;2021010102;   10;-999;-999;eor\n",
        5,
        None,
        "2020-12-31T23:00:00+00:00",
        {"direction": 90},
    ),
    "Meteostat": Sample(
        "Meteostat",
        "time,wspd,wpgt,pres\n2021-01-01 00:00:00,9,,1020\n2021-01-01 01:00:00,27,,1020\n",
        5,
        None,
        NEW_YEAR,
    ),
    "IEM": Sample(
        "IEM airport reports",
        "station,valid,drct,sknt,mslp\nGMAD,2021-01-01 00:00,90,10,M\nGMAD,2021-01-01 01:00,M,20,1020\n",
        15 * KNOT_MS,
        None,
        NEW_YEAR,
        {"direction": 90},
    ),
    "directions in tens": Sample(
        "general table",
        "Date/Time (LST),Wind Dir (10s deg),Wind Spd (km/h),Wind Spd Flag\n"
        "2021-01-01 00:00,9,9,\n2021-01-01 01:00,9,27,E\n",
        5,
        None,
        NEW_YEAR,
        {"direction": 90},
    ),
    "EPW": Sample(
        "EnergyPlus weather (EPW)",
        "LOCATION,Town,-,MAR,TMYx,1,31.5,-9.7,1.0,84\nDATA PERIODS,1,1,Data,Sunday,1/ 1,12/31\n"
        + epw_row(2015, 1, 4)
        + epw_row(2015, 2, 6)
        + epw_row(2015, 3, 999),
        5,
        10,
        "2001-01-01T00:00:00+01:00",
        {"direction": 90, "temperature": 15, "humidity": 70, "pressure": 1000},
        place(31.5, -9.7, elevation_m=84, typical_year=True),
    ),
    "TMY3": Sample(
        "TMY3",
        '1,"TOWN",NC,-5.0,36.1,-79.95,273\nDate (MM/DD/YYYY),Time (HH:MM),Wspd (m/s),Wspd source\n'
        "02/28/1996,24:00,4,A\n03/01/1990,01:00,6,A\n",
        5,
        10,
        "2001-02-28T23:00:00-05:00",
        facts=place(36.1, -79.95, step_s=3600),
    ),
    "SAM": Sample(
        "SAM wind resource",
        "1,Town,TX,USA,2012,35.2,-101.9,1000,1,8760\nWIND Toolkit\n"
        "Temperature,Pressure,Speed,Direction\nC,atm,m/s,Degrees\n80,80,80,80\n15,1,4,90\n15,1,6,90\n",
        5,
        80,
        "2001-01-01T00:00:00",
        {"direction": 90, "temperature": 15, "pressure": 1013.25},
        place(35.2, -101.9, modelled=True, typical_year=True),
    ),
    "NASA POWER daily": Sample(
        "NASA POWER",
        "-BEGIN HEADER-\nNASA/POWER Daily Data\nDates: 01/01/2021 through 01/03/2021 in LST\n"
        "Location: Latitude  -3.7   Longitude -44.5\nPS     Surface Pressure (kPa)\n-END HEADER-\n"
        "YEAR,DOY,WS50M,WS50M_MAX,WS50M_RANGE,PS\n2021,1,4,9,7,99\n2021,2,6,9,7,99\n2021,3,-999,-999,-999,-999\n",
        5,
        50,
        f"{NEW_YEAR}-03:00",
        {"pressure": 990},
        place(-3.7, -44.5, modelled=True),
    ),
    "Open-Meteo with two tables": Sample(
        "Open-Meteo",
        "latitude,longitude,elevation,utc_offset_seconds,timezone\n31.5,-9.7,12.0,3600,Africa/Casablanca\n\n"
        "time,windspeed_100m (km/h),pressure_msl (hPa)\n2021-01-01T00:00,9,1020\n2021-01-01T01:00,27,1020\n\n"
        "time,wind_speed_10m_max (km/h)\n2021-01-01,50\n",
        5,
        100,
        f"{NEW_YEAR}+01:00",
        facts=place(31.5, -9.7, elevation_m=12, modelled=True),
    ),
    "WIND Toolkit": Sample(
        "NREL WIND Toolkit",
        "SiteID,1,Site Timezone,-6,Data Timezone,0,Longitude,-101.9,Latitude,35.2\n"
        "Year,Month,Day,Hour,Minute,wind speed at 100m (m/s),density - DEPRECATED\n"
        "2021,1,1,0,30,4,N/A\n2021,1,1,1,30,6,N/A\n",
        5,
        100,
        UTC,
        facts=place(35.2, -101.9),
    ),
    "NSRDB": Sample(
        "NREL NSRDB",
        "Source,Location ID,Latitude,Longitude,Time Zone,Elevation,Local Time Zone\n"
        "NSRDB,1,35.2,-101.9,0,1000,-6\nYear,Month,Day,Hour,Minute,Wind Speed\n2021,1,1,0,0,4\n2021,1,1,0,30,6\n",
        5,
        None,
        UTC,
        facts=place(35.2, -101.9),
    ),
    "PVGIS": Sample(
        "PVGIS",
        "Latitude (decimal degrees): 31.5\nLongitude (decimal degrees): -9.7\nmonth,year\n1,2021\n"
        "time(UTC),T2m,WS10m\n20210101:0000,15,4\n20210101:0100,15,6\n\nWS10m: 10-m total wind speed (m/s)\n",
        5,
        10,
        UTC,
        {"temperature": 15},
        place(31.5, -9.7),
    ),
    "Vortex": Sample(
        "Vortex",
        "Lat=31.5  Lon=-9.7  Hub-Height=100  Timezone=01.0\n\nYYYYMMDD HHMM  M(m/s) D(deg)\n"
        "20210101 0000     4.0     90\n20210101 0100     6.0     90\n",
        5,
        100,
        f"{NEW_YEAR}+01:00",
        {"direction": 90},
    ),
    # Air that moves 3 m/s east and 4 m/s north comes from 180° + atan(3/4).
    "ERA5": Sample(
        "ERA5",
        "valid_time,u100,v100,t2m,sp,msl,latitude,longitude\n"
        "2021-01-01 00:00:00,3,4,288.15,95000,102000,31.5,350.25\n"
        "2021-01-01 01:00:00,6,8,288.15,95000,102000,31.5,350.25\n",
        7.5,
        100,
        UTC,
        {"direction": 216.87, "temperature": 15, "pressure": 950},
        place(31.5, -9.75, modelled=True),
    ),
}

_AQ500 = (
    "[BOF]\n[BOH]\nStation site name=A   \0\nLowest level(LL m)=50\nInterval(m)=5\nNo data=88\n"
    "Data field 1: Date and Time(YYYYMMDD hh:mm)\nData field 2: Temperature sensor(deg C * 10)=True\n"
    "Data field 3: Speed m/s(LL to HL)\nData field 4: Dir degrees(LL to HL)\n[EOH]\n[BOD]\n"
    "20210101  0:00,150,4,90,\n20210101  0:10,150,6,90,\n20210101  0:20,150,88,88,\n[EOD]\n[EOF]\n"
)
_HOUR_BEFORE = "2020-12-31T23:00:00+00:00"
_VANE = {"direction": 90}
_MODELLED = {"modelled": True}
SAMPLES |= {
    "NRG LOGR": Sample(
        "NRG LOGR",
        "Sensor History\nChannel:\t1\nDescription:\tVane\nUnits:\tdeg\nHeight:\t58.00\n\n"
        "Channel:\t401\nDescription:\tCup\nUnits:\tm/s\nHeight:\t60.00\n\nData\n"
        "Timestamp\tCh1_Avg_deg\tCh5_Avg_deg_C\tCh401_Avg_m/s\tCh401_Max_m/s\n"
        "2021-01-01T00:00:00Z\t90\t15\t4\t9\n2021-01-01T00:10:00Z\t90\t15\t6\t9\n",
        5,
        60,
        UTC,
        {"direction": 90, "temperature": 15},
    ),
    "NRG in English units": Sample(
        "NRG Data Retriever",
        "Site Elevation,1000,\nLatitude,31.5,\nLongitude,9.7,\nUnits,English,\n"
        "[Channel01],\nHeight,90\nUnits,Degrees\n[Channel02],\nHeight,100\nUnits,mph\n\n"
        "Time Stamp,Average Speed,Standard Deviation,Average Direction\n"
        "1/13/2021 00:00,10,1,90\n1/13/2021 00:10,20,1,90\n",
        15 * MILE_AN_HOUR_MS,
        30.48,
        "2021-01-13T00:00:00",
        _VANE,
        place(31.5, 9.7, elevation_m=304.8),
    ),
    "AQ500": Sample("AQ500", _AQ500, 5, 50, NEW_YEAR, {"direction": 90, "temperature": 15}),
    "windPRO, one height": Sample(
        "windPRO",
        "WindPRO time series export version 1\n45,5m - A\n45,5\n"
        ";Time stamp;MeanWindSpeedUID;DirectionUID\nDisabled;Time stamp;Mean wind speed;Wind direction\n"
        ";dd.MM.yyyy hh:mm;m/s;Degrees\n;01.01.2021 00:00;4,0;90\n;01.01.2021 00:10;6,0;90\n",
        5,
        45.5,
        NEW_YEAR,
        _VANE,
    ),
    "windPRO": Sample(
        "windPRO",
        "UTC offset [minutes]:\t-90\n\nTimeStamp\tMeanWindSpeedUID_80.0m|Vmoy. vent|L-1.00|U75.00\t"
        "TemperatureUID_2.0m|Température|L-40.00\n\t[m/s]\t[Deg C]\n"
        "2021-01-01 00:00\t4\t15\n2021-01-01 00:10\t6\t15\n",
        5,
        80,
        f"{NEW_YEAR}-01:30",
        {"temperature": 15},
    ),
    "DWD, ten minutes in CET": Sample(
        "DWD",
        "STATIONS_ID;MESS_DATUM;FF_10;DD_10;eor\n3;199901010010;4.0;90;eor\n3;199901010020;6.0;90;eor\n",
        5,
        None,
        "1999-01-01T00:00:00+01:00",
        _VANE,
    ),
    "DWD TRY": Sample(
        "DWD TRY",
        "Art des TRY : mittleres Jahr\n\n     RW      HW MM DD HH     t    p  WR   WG\n*** \n"
        "4000500 2600500  1  1  1  15.0  990  90  4.0\n4000500 2600500  1  1  2  15.0  990 999  6.0\n",
        5,
        10,
        "2001-01-01T00:00:00+01:00",
        {"direction": 90, "temperature": 15, "pressure": 990},
        {"typical_year": True},
    ),
    "Météo-France, mainland": Sample(
        "Météo-France climatology",
        "NUM_POSTE;AAAAMMJJHH;FF\n29075001;2021010100;4.0\n29075001;2021010101;6.0\n",
        5,
        None,
        UTC,
    ),
    "Météo-France, overseas": Sample(
        "Météo-France climatology",
        "NUM_POSTE;AAAAMMJJHH;FF\n97101015;2021010100;4.0\n97101015;2021010101;6.0\n",
        5,
        None,
        NEW_YEAR,
    ),
    "AEMET": Sample(
        "AEMET",
        'fecha,indicativo,dir,velmedia,racha\n2021-01-01,1X,9,"4,0","9,0"\n2021-01-02,1X,99,"6,0","9,0"\n',
        5,
        None,
        NEW_YEAR,
        _VANE,
    ),
    "MeteoSwiss": Sample(
        "MeteoSwiss",
        "station_abbr;reference_timestamp;prestah0;dkl010h0;fkl010h0;fu3010h0\n"
        "A;01.01.2021 00:00;860;90;4;14.4\nA;01.01.2021 01:00;860;90;6;21.6\n",
        5,
        None,
        _HOUR_BEFORE,
        {"direction": 90, "pressure": 860},
    ),
    **{
        f"MIDAS in {unit}": Sample(
            "MIDAS",
            f"ob_time,src_id,wind_speed_unit_id,wind_speed\n2021-01-01 00:00:00,7,{code},10\n"
            f"2021-01-01 01:00:00,7,{code},20\n2021-01-01 02:00:00,7,{5 - code},3\nend data\n",
            15 * unit_ms,
            None,
            UTC,
        )
        for unit, code, unit_ms in (("knots", 4, KNOT_MS), ("m/s", 1, 1))
    },
    "INMET": Sample(
        "general table",
        "Data;Hora (UTC);Temp. Ins. (C);Temp. Max. (C);Umi. Ins. (%);Pto Orvalho Ins. (C);"
        "Pressao Ins. (hPa);Vel. Vento (m/s);Dir. Vento (m/s);Raj. Vento (m/s)\n"
        "13/01/2021;0000;30,0;35,0;60,0;20,0;950,0;4,0;90;12,0\n"
        "13/01/2021;0100;30,0;35,0;60,0;20,0;950,0;6,0;90;12,0\n",
        5,
        None,
        "2021-01-13T00:00:00+00:00",
        {"direction": 90, "temperature": 30, "humidity": 60, "pressure": 950},
    ),
    "Bureau of Meteorology": Sample(
        "general table",
        "Year Month Day Hour Minutes in YYYY,MM,DD,HH24,MI format in Local standard time,"
        "Wind speed in km/h\n2021,01,01,00,00,9\n2021,01,01,00,30,27\n",
        5,
        None,
        NEW_YEAR,
    ),
    "MERRA-2": Sample(
        "MERRA-2",
        "time,U50M,V50M\n2021-01-01 00:30:00,-4,0\n2021-01-01 01:30:00,-6,0\n",
        5,
        50,
        UTC,
        _VANE,
        _MODELLED,
    ),
    "NORA3": Sample(
        "NORA3",
        "#NORA3_wind_sub DATA. LONGITUDE:2.0, LATITUDE:55.0\ntime,wind_speed_100m,hs,tmp\n"
        "2021-01-01 00:00:00,4,1,5\n2021-01-01 01:00:00,6,1,5\n",
        5,
        100,
        UTC,
        facts=place(55, 2, modelled=True),
    ),
    "NEWA": Sample(
        "NEWA",
        "time,height,XLAT,WS\n2021-01-01 00:00:00,75,55,4\n2021-01-01 00:30:00,75,55,6\n",
        5,
        75,
        UTC,
        facts=_MODELLED,
    ),
    "Renewables.ninja": Sample(
        "Renewables.ninja",
        '# Renewables.ninja Wind (Point API)\n# {"params": {"height": "80"}}\n'
        "time,electricity,wind_speed\n2021-01-01 00:00,0.1,4\n2021-01-01 01:00,0.2,6\n",
        5,
        80,
        UTC,
        facts=_MODELLED,
    ),
    "meteoblue": Sample(
        "meteoblue",
        "asl,279\nunit,km/h\naggregation,None\ntimestamp,Town Wind Speed [80 m]\n"
        "20210101T0000,9\n20210101T0100,27\n",
        5,
        80,
        NEW_YEAR,
        facts=_MODELLED,
    ),
}

TAB = "Mast\n31.5 -9.7 60\n2 2.0 15\n   25 75\n1 1000 500\n2 0 500\n"
WTG = (
    '<?xml version="1.0" encoding="UTF-8"?>\n<WindTurbineGenerator Description="Test 1000" '
    'RotorDiameter="60"><SuggestedHeights><Height>70</Height></SuggestedHeights>{}'
    "</WindTurbineGenerator>"
)


def wtg_table(density, rated_kw):
    points = "".join(
        f'<DataPoint WindSpeed="{speed}" PowerOutput="{1000 * kw}" ThrustCoEfficient="{thrust}"/>'
        for speed, kw, thrust in ((4, 100, 0.8), (12, rated_kw, 0.5), (25, rated_kw, 0.1))
    )
    return (
        f'<PerformanceTable AirDensity="{density}"><StartStopStrategy HighSpeedCutOut="25"/>'
        f"<DataTable>{points}</DataTable></PerformanceTable>"
    )


_COLUMNS = [
    {"column_name": "A", "statistic_type_id": "avg"},
    {"column_name": "A_sd", "statistic_type_id": "sd"},
    {"column_name": "B", "statistic_type_id": "avg", "is_ignored": True},
]
_POINT = {
    "measurement_type_id": "wind_speed",
    "height_m": 61.5,
    "mounting_arrangement": [{"boom_orientation_deg": 225}],
    "logger_measurement_config": [
        {"measurement_units_id": "km/h", "height_m": 40, "column_name": _COLUMNS}
    ],
}
_LOCATION = {"latitude_ddeg": 31, "longitude_ddeg": -9, "measurement_point": [_POINT]}
IEA43 = json.dumps({"measurement_location": [_LOCATION]}, indent=1)
