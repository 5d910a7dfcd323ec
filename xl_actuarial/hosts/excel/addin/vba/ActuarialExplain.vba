' Explain's hands: Python decides, and this enters its formulas on a new sheet.
' Cells are Objects so that this compiles in an Excel without dynamic arrays.
Option Explicit

Private spills As Boolean
Private added As Object

' Returns Python's last reply.
Public Function ExplainCell(ByVal cell As Object) As Variant
    Dim repairs As New ActuarialRepairs, reply As Variant, book As Workbook
    Dim events As Boolean, alerts As Boolean, wasSaved As Boolean
    Set book = cell.Worksheet.Parent
    events = Application.EnableEvents: alerts = Application.DisplayAlerts: wasSaved = book.Saved
    spills = repairs.HasFormula2(cell)
    On Error GoTo refused
    Application.EnableEvents = False
    Application.ScreenUpdating = False
    reply = LastReply(RequestFor(cell), book)
    If Wants(reply, "fill") Then FillSheet reply, book
restore:
    On Error Resume Next
    If Not added Is Nothing And Not Wants(reply, "fill") Then
        Application.DisplayAlerts = False
        added.Delete
        Application.DisplayAlerts = alerts
        cell.Worksheet.Activate
        book.Saved = wasSaved
    End If
    Application.ScreenUpdating = True
    Application.EnableEvents = events
    ExplainCell = reply
    Exit Function
refused:
    reply = Array("say", "Explain needs a new sheet with formulas, and Excel refused: " & _
        Err.Description & vbLf & vbLf & "In the cell itself, put EXPLAIN(""AX"", in place of AX( " & _
        "to see the working, and likewise for any other function.")
    Resume restore
End Function

Private Function RequestFor(ByVal cell As Object) As Variant
    Dim formula As String, area As String, tableName As String, member As Object
    Dim localNames As String, sheetNames As String, bookNames As String
    formula = cell.Formula
    If cell.HasArray Then formula = cell.FormulaArray: area = cell.CurrentArray.Address
    If spills Then
        If cell.HasSpill Then
            formula = cell.SpillParent.Formula2: area = cell.SpillParent.SpillingToRange.Address
        ElseIf area = "" Then
            formula = cell.Formula2
        End If
    End If
    If Not cell.ListObject Is Nothing Then tableName = cell.ListObject.Name
    For Each member In cell.Worksheet.Names
        localNames = localNames & member.Name & "/"
    Next
    For Each member In cell.Worksheet.Parent.Sheets
        sheetNames = sheetNames & member.Name & "/"
    Next
    For Each member In cell.Worksheet.Parent.Names
        bookNames = bookNames & member.Name & "/"
    Next
    RequestFor = Array(formula, cell.Worksheet.Name, cell.Address(False, False), area, _
        tableName, localNames, sheetNames, bookNames & "/", spills)
End Function

Private Function LastReply(ByVal request As Variant, ByVal book As Workbook) As Variant
    Dim reply As Variant
    reply = ThePython.Ask("explain", request)
    Do While Wants(reply, "ask")
        AddSheetOnce book
        EnterArray added.Range("A1"), reply(1)
        added.Calculate
        ReDim Preserve request(0 To UBound(request) + 1)
        request(UBound(request)) = added.Range("A1").Value2
        reply = ThePython.Ask("explain", request)
    Loop
    LastReply = reply
End Function

' After the sheet's name, the reply has a kind, an address and a content for each entry.
Private Sub FillSheet(reply As Variant, ByVal book As Workbook)
    Dim i As Long, target As Object
    AddSheetOnce book
    added.Range("A1").ClearContents
    added.Name = reply(1)
    For i = 2 To UBound(reply) Step 3
        Set target = added.Range(reply(i + 1))
        If reply(i) = "width" Then
            target.ColumnWidth = Val(reply(i + 2))
        ElseIf reply(i) = "array" Then
            EnterArray target, reply(i + 2)
        ElseIf reply(i) = "heading" Or reply(i) = "text" Then
            target.Value2 = "'" & reply(i + 2)
            target.Font.Bold = (reply(i) = "heading")
        Else
            FormatCells target, reply(i), reply(i + 2)
        End If
    Next
    added.Calculate
End Sub

Private Sub FormatCells(ByVal target As Object, ByVal kind As String, ByVal content As String)
    On Error Resume Next ' A plain working is better than none.
    If kind = "format" Then
        target.NumberFormat = content
    ElseIf kind = "header" Then
        target.Font.Bold = True
        target.HorizontalAlignment = xlRight
        target.Cells(1, 1).HorizontalAlignment = xlLeft
    Else
        target.FormatConditions.Add(Type:=xlExpression, Formula1:=content).Font.Bold = True
    End If
End Sub

Private Sub AddSheetOnce(ByVal book As Workbook)
    If Not added Is Nothing Then Exit Sub
    Set added = book.Worksheets.Add(After:=book.Sheets(book.Sheets.Count), Count:=1)
End Sub

Private Sub EnterArray(ByVal target As Object, ByVal formula As String)
    If spills Then target.Cells(1, 1).Formula2 = formula Else target.FormulaArray = formula
End Sub

Private Function Wants(reply As Variant, ByVal action As String) As Boolean
    If IsArray(reply) Then Wants = (reply(0) = action)
End Function
