import time
from streamlit.proto.BackMsg_pb2 import BackMsg
from tests.browser.test_clicks import PLANT
def test_x(app):
    def sent(p):
        m=BackMsg(); m.ParseFromString(p)
        r=m.rerun_script
        print(round(time.time()%1000,2),m.WhichOneof("type"),r.page_script_hash[:5],r.page_name,[(w.id[-25:],w.string_value or w.json_value[:70]) for w in r.widget_states.widgets if "mission" in w.id or "courier" in w.id])
    app.page.on("websocket",lambda ws: ws.on("framesent",sent))
    app.open_study(PLANT, "pipeline")
    app.go("Overview")
    app.unfold("Name, question and settings")
    app.field("Operating period (hours)").fill("456")
    print("BACK")
    app.page.evaluate("history.back()")
    app.is_on("Pipeline")
    print(app.server.saved().mission_time)
    app.settle()
    with app.server.paused():
        app.link("Trees")
        app.page.wait_for_timeout(1500)
        app.page.screenshot(path="/tmp/pending.png")
