"""A small made-up GTFS feed."""

import io
import zipfile

FILES = {
    "stops": "stop_id,stop_name,parent_station,platform_code,stop_lat,stop_lon\n"
    "M,Mill Road,,,51.1,0\nM1,Mill Road 1,M,1,51.1,0\nM2,Mill Road 2,M,2,51.1,0\n"
    "N,Northend,,,51.2,0\nS,South Mill Road,,,51.0,0\nB,Mill Road Bus Station,,,51.1,0\n",
    "routes": "route_id,route_long_name,route_type\nrail,Valley,2\nbus,Link,3\n",
    "calendar": "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,"
    "start_date,end_date\nweek,1,1,1,1,1,0,0,20250101,20251231\n",
    "calendar_dates": "service_id,date,exception_type\nweek,20250505,2\nfair,20250505,1\n",
    "trips": "route_id,service_id,trip_id,trip_short_name,direction_id\n"
    "rail,week,t1,101,0\nrail,week,t2,,1\nrail,fair,t3,901,0\nbus,week,t4,X1,0\n",
    "stop_times": "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n"
    "t1,7:50:00,7:50:00,S,1\nt1,8:00:00,8:02:00,M1,2\nt1,8:10:00,8:10:00,N,3\n"
    "t2,24:45:00,24:45:00,N,1\nt2,24:55:00,24:55:00,M2,2\nt2,25:05:00,25:05:00,S,3\n"
    "t3,9:00:00,9:00:00,M1,1\nt4,8:30:00,8:30:00,M1,1\nt4,8:35:00,8:35:00,B,2\n",
}


def feed(folder="", encoding="utf-8", **changed):
    """The feed, with some files changed, or left out if they are None."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in (FILES | changed).items():
            if text is not None:
                archive.writestr(f"{folder}{name}.txt", text.encode(encoding))
    return content.getvalue()


def zipped(**files):
    """A zip of these files. In a name, `__` stands for a slash and `_zip` for the suffix."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, data in files.items():
            archive.writestr(name.replace("__", "/").replace("_zip", ".zip"), data)
    return content.getvalue()


# A made-up national list. Two stations are called Newtown.
NATIONAL_LIST = """\
Train No.,train Name,islno,station Code,Station Name,Arrival time,Departure time,Distance
'00711',HILL MAIL,1,PRT,PORT,'00:00:00','23:10:00',0
'00711',HILL MAIL,2,MRD,MILL ROAD,'00:00:00','00:02:00',40
'00711',HILL MAIL,3,NTH,NEWTOWN,'01:30:00','00:00:00',95
'00712',PORT MAIL,1,NTH,NEWTOWN,'00:00:00','06:00:00',0
'00712',PORT MAIL,2,MRD,MILL ROAD,'07:20:00','07:20:00',55
'00712',PORT MAIL,3,PRT,PORT,'08:10:00','00:00:00',95
'00801',SHUTTLE,1,MRD,MILL ROAD,'00:00:00','00:20:00',0
'00801',SHUTTLE,2,PRT,PORT,'01:10:00','00:00:00',40
'00802',SHUTTLE,1,PRT,PORT,'00:00:00','23:05:00',0
'00802',SHUTTLE,2,MRD,MILL RD,'23:55:00','00:00:00',40
'00950',LAKE LOCAL,1,NTS,NEWTOWN,'00:00:00','12:00:00',0
'00950',LAKE LOCAL,2,LKS,LAKESIDE,'12:30:00','00:00:00',20
"""
